@import dev.codemode.catalog.Json
@import dev.codemode.console.Page
@import gg.jte.Content
@import java.util.Map
@param Page page
@param String action
@param Map<String, String> values
@param String back
@param String label
@param String style
@param String yes
@param Content question
<%-- An action that takes a second, different click. --%>
<details class="confirm" name="confirm" id="${action}-${Json.digest(label + values)}">
  <summary class="button ${style}">${label}…</summary>
  <form method="post" action="/do/${action}">
    @template.parts.form(page, values)
    <input type="hidden" name="back" value="${back}">
    <p>${question}</p>
    <button class="${style}">${yes}</button>
  </form>
</details>
