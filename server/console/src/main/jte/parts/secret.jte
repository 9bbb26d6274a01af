@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import java.util.Map
@param Page page
@param String name
@param String label
<form class="row" method="post" action="/do/${Operation.SET_SECRET}">
  @template.parts.form(page, Map.of("back", "/secrets", "name", name))
  <input type="password" name="value" aria-label="The value of ${name}" autocomplete="off" required>
  <button>${label}</button>
</form>
