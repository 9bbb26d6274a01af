@import static dev.codemode.console.Show.*
@import dev.codemode.catalog.Json
@import dev.codemode.console.SnippetForm
@import dev.codemode.console.internal.ValueText
@import java.util.Map
@param SnippetForm.Field field
@param Map<String, String> problems
!{String key = field.name().equals("arg") && !problems.isEmpty() ? problems.keySet().iterator().next() : field.label();}
!{String invalid = problems.containsKey(key) ? "true" : null; boolean isJson = field.kind() == SnippetForm.Kind.JSON;}
<label>
  <span><strong>${line(field.label(), 200)}</strong> <span class="quiet">${field.isRequired() ? "" : "optional "}${ValueText.of(Json.string(field.help()))}</span></span>
  @if(field.kind() == SnippetForm.Kind.CHOICE)
    <select name="${field.name()}" required="${field.isRequired()}" aria-invalid="${invalid}" autofocus="${invalid != null}">
      <option value="">${field.placeholder()}</option>
      @for(String choice : field.choices())<option value="${choice}" selected="${choice.equals(field.value())}">${ValueText.of(Json.parse(choice))}</option>@endfor
    </select>
  @elseif(field.kind() == SnippetForm.Kind.NUMBER)
    <input name="${field.name()}" inputmode="decimal" value="${field.value()}" placeholder="${field.placeholder()}" required="${field.isRequired()}" aria-invalid="${invalid}" autofocus="${invalid != null}">
  @else
    <textarea class="${isJson ? "mono" : ""}" name="${field.name()}" rows="1" placeholder="${isJson && field.placeholder().isEmpty() ? "JSON" : field.placeholder()}" required="${field.isRequired()}" aria-invalid="${invalid}" autofocus="${invalid != null}">${field.value().startsWith("\n") ? "\n" : ""}${field.value()}</textarea>
  @endif
  @template.parts.problem(problems, key)
</label>
