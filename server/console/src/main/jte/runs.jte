@import dev.codemode.console.Page
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode runs
@template.parts.layout(page = page, title = "Runs", content = @`
  <h1>Runs</h1>
  @template.parts.runs(page, runs)
`)
