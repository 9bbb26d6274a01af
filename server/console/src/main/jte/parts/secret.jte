@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@param Page page
@param String name
@param String label
<form class="row" method="post" action="/do/${Operation.SET_SECRET}">
  <input type="hidden" name="form_token" value="${page.formToken()}">
  <input type="hidden" name="back" value="/secrets">
  <input type="hidden" name="name" value="${name}">
  <input type="password" name="value" aria-label="The value of ${name}" autocomplete="off" required>
  <button>${label}</button>
</form>
