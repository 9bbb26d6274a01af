@param String action
@param String query
@param String label
<form class="search" role="search" action="${action}">
  <input type="search" name="q" value="${query}" placeholder="${label}" aria-label="${label}">
  <button>Search</button>
</form>
