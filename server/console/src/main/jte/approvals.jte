@import dev.codemode.console.Page
@import dev.codemode.console.internal.RunFacts
@import dev.codemode.console.internal.Words
@import java.util.List
@import tools.jackson.databind.JsonNode
@param Page page
@param List<RunFacts> runs
@param long count
@param String older
@param String newest
@param List<JsonNode> snippets
@template.parts.layout(page = page, title = "Approvals", content = @`
  <h1>Approvals</h1>
  <div id="calls" data-live>
    <h2>${count == 0 ? "Calls" : Words.count(count, "run") + (count == 1 ? " is" : " are") + " waiting"}</h2>
    @if(count == 0)<p class="card empty">No call is waiting.</p>@endif
    @for(RunFacts run : runs)@template.parts.pending(page, run, "/approvals")@endfor
    @template.parts.pages(older, newest)
  </div>
  @if(page.isAdmin())
    <div id="snippets" data-live>
      <h2>Snippets</h2>
      @if(snippets.isEmpty())<p class="card empty">There is no candidate, and no private snippet.</p>@endif
      @for(JsonNode snippet : snippets)@template.parts.review(page, snippet)@endfor
    </div>
  @endif
`)
