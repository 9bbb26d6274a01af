@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import tools.jackson.databind.JsonNode
@param Page page
@param String query
@param JsonNode found
@param String path
@param String declaration
@template.parts.layout(page = page, title = "Tools", content = @`
  <div class="row spread"><h1>Tools</h1> @template.parts.search("/tools", query, "What should it do?")</div>
  @if(!path.isEmpty())
    <h2 class="mono">${path}</h2>
    <pre class="card" id="declaration" tabindex="0">${declaration}</pre>
  @endif
  <div class="card flush">
    @if(found.isEmpty())
      <p class="empty">${query.isEmpty() ? "There are no tools. Add servers to the configuration." : "No tool matches."}</p>
    @else
      <table>
        <thead><tr><th>Tool</th><th>Description</th><th>Effect</th></tr></thead>
        <tbody>
          @for(JsonNode tool : found)
            <tr>
              <td class="tight"><a class="mono" href="/tools?q=${encoded(query)}&amp;path=${encoded(tool, "path")}">${text(tool, "path")}</a></td>
              <td>${line(text(tool, "description"), 140)}</td>
              <td>@template.parts.badge(tool.path("readOnly").asBoolean() ? "read-only" : tool.path("destructive").asBoolean() ? "destructive" : "writes")</td>
            </tr>
          @endfor
        </tbody>
      </table>
    @endif
  </div>
`)
