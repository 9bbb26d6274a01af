@param String action
@param String query
@param String label
@param String state = ""
<form class="search" role="search" action="${action}">
  <input type="search" name="q" value="${query}" placeholder="${label}" aria-label="${label}">
  @if(!state.isEmpty())<input type="hidden" name="state" value="${state}">@endif
  <button>Search</button>
</form>
