@import static dev.codemode.console.Show.*
@import dev.codemode.catalog.Json
@import dev.codemode.console.Page
@import dev.codemode.console.internal.ValueText
@import tools.jackson.databind.JsonNode
@param Page page
@param String query
@param JsonNode found
@param JsonNode servers
@param String path
@param String declaration
@template.parts.layout(page = page, title = "Tools", content = @`
  <div class="row spread"><h1>Tools</h1> @template.parts.search("/tools", query, "What should it do?")</div>
  @for(JsonNode server : servers)
    @if(text(server, "status").matches("failing|starting"))
      <p class="card attention"><a class="mono" href="/servers">${text(server, "name")}</a> is ${text(server, "status").equals("failing") ? "down" + (server.has("error") ? ": " + line(text(server, "error"), 300) : ".") : "still starting."}</p>
    @endif
  @endfor
  @if(!path.isEmpty())
    <h2 class="mono">${path}</h2>
    <pre class="card" id="declaration" tabindex="0">${ValueText.of(Json.string(declaration))}</pre>
  @endif
  <div class="card flush">
    @if(found.isEmpty())
      <p class="empty">${!query.isEmpty() ? "No tool matches." : servers.isEmpty() ? "There are no tools. Add servers to the configuration." : "No server has a tool for you."}</p>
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
