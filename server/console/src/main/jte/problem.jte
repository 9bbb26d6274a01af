@import dev.codemode.catalog.Json
@import dev.codemode.console.Page
@import dev.codemode.console.internal.ValueText
@param Page page
@param int status
@param String message
@template.parts.layout(page = page, title = "Error " + status, content = @`
  <h1>${status == 404 ? "Not found" : "That did not work"}</h1>
  <p class="card attention" role="alert">${ValueText.of(Json.string(message))}</p>
`)
