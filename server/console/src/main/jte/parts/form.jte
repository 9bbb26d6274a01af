@import dev.codemode.console.Page
@import java.util.Map
@param Page page
@param Map<String, String> values = Map.of()
<%-- What every form sends beside its own fields. --%>
<input type="hidden" name="form_token" value="${page.formToken()}">
<input type="hidden" name="once" value="${page.once()}">
@for(Map.Entry<String, String> value : values.entrySet())
  <input type="hidden" name="${value.getKey()}" value="${value.getValue()}">
@endfor
