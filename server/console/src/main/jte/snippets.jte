@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import java.util.List
@import tools.jackson.databind.JsonNode
@param Page page
@param String query
@param List<JsonNode> snippets
@param List<String> problems
@template.parts.layout(page = page, title = "Snippets", content = @`
  <div class="row spread"><h1>Snippets</h1> @template.parts.search("/snippets", query, "Search snippets")</div>
  @for(String problem : problems)<p class="card attention">${problem}</p>@endfor
  <div class="card flush">
    @if(snippets.isEmpty())
      <p class="empty">${query.isEmpty() ? "No snippets yet. Scripts that keep working become snippets by themselves." : "No snippet matches."}</p>
    @else
      <table>
        <thead><tr><th>Name</th><th>Description</th><th>By</th><th class="number">Version</th><th class="number">Runs</th><th>Status</th></tr></thead>
        <tbody>
          @for(JsonNode snippet : snippets)
            <tr>
              <td class="tight"><a class="mono" href="/snippets/${encoded(snippet, "name")}">${text(snippet, "name")}</a></td>
              <td>${line(text(snippet, "description"), 120)}</td>
              <td class="quiet">${text(snippet, "author")}</td>
              <td class="number" data-label="Version">${snippet.has("file") ? "file" : text(snippet, "version")}</td>
              <td class="number" data-label="Runs">${text(snippet, "runs")}</td>
              <td class="tight">
                @if(snippet.has("status"))@template.parts.badge(text(snippet, "status"))@endif
                @if(snippet.has("owner"))@template.parts.badge("private")@endif
              </td>
            </tr>
          @endfor
        </tbody>
      </table>
    @endif
  </div>
`)
