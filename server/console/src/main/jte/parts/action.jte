@import dev.codemode.catalog.Json
@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import java.util.Map
@param Page page
@param Operation operation
@param Map<String, String> values
@param String back
@param String label
@param String style = ""
<%-- With its id, a live update cannot turn it into another action under the focus. --%>
<form class="action" id="${operation}-${Json.digest(values.toString())}" method="post" action="/do/${operation}">
  @template.parts.form(page, values)
  <input type="hidden" name="back" value="${back}">
  <button class="${style}">${label}</button>
</form>
