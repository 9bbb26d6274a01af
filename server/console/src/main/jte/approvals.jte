@import static dev.codemode.console.Show.*
@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import java.util.List
@import java.util.Map
@import tools.jackson.databind.JsonNode
@param Page page
@param List<JsonNode> runs
@param List<JsonNode> snippets
<%-- Not live, so that no other call can slide under a button that is about to be pressed. --%>
@template.parts.layout(page = page, title = "Approvals", content = @`
  <h1>Approvals</h1>
  <h2>Calls</h2>
  @if(runs.isEmpty())<p class="card empty">No call is waiting.</p>@endif
  @for(JsonNode run : runs)
    @template.parts.pending(page, run, "/approvals")
  @endfor
  @if(page.isAdmin())
    <h2>Snippets</h2>
    @if(snippets.isEmpty())<p class="card empty">There is no candidate, and no private snippet.</p>@endif
    @for(JsonNode snippet : snippets)
      !{String name = text(snippet, "name"); String owner = snippet.path("owner").asString("");}
      <section class="card">
        <h3 class="row"><span class="mono">${name}</span> @template.parts.badge(text(snippet, "state").equals("saved") ? "private" : "candidate")</h3>
        <p class="quiet">Version ${text(snippet, "version")}${owner.isEmpty() ? "" : " of " + text(snippet, "owner")}, by ${text(snippet, "author")}, ${time(snippet, "savedAt")}</p>
        <pre tabindex="0">${text(snippet, "source")}</pre>
        <div class="row">
          @template.parts.action(page, Operation.PUBLISH, Map.of("name", name, "user", owner, "version", text(snippet, "version")), "/approvals", "Publish", "primary")
          @template.parts.action(page, Operation.DECLINE, Map.of("name", name, "user", owner), "/approvals", "Remove", "danger")
        </div>
      </section>
    @endfor
  @endif
`)
