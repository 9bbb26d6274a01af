@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import java.util.Map
@param Page page
@param Operation operation
@param Map<String, String> values
@param String back
@param String label
@param String style = ""
<form class="action" method="post" action="/do/${operation}">
  <input type="hidden" name="form_token" value="${page.formToken()}">
  <input type="hidden" name="back" value="${back}">
  @for(Map.Entry<String, String> value : values.entrySet())
    <input type="hidden" name="${value.getKey()}" value="${value.getValue()}">
  @endfor
  <button class="${style}">${label}</button>
</form>
