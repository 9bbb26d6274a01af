@import static dev.codemode.console.Show.*
@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import dev.codemode.console.Revision
@import dev.codemode.console.SnippetForm
@import dev.codemode.console.internal.RunFacts
@import java.util.List
@import java.util.Map
@import java.util.Optional
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode snippet
@param List<SnippetForm.Field> fields
@param Map<String, String> problems
@param Optional<RunFacts> run
@param List<Revision> revisions
@param String older
@param String newest
!{String name = text(snippet, "name"); String here = "/snippets/" + encoded(name); boolean isCandidate = text(snippet, "status").equals("candidate");}
@template.parts.layout(page = page, title = name, content = @`
  <h1 class="row"><span class="mono">${name}</span> @template.parts.badge(text(snippet, "status")) @if(snippet.has("owner"))@template.parts.badge("private")@endif</h1>
  <p class="lead">${text(snippet, "description")}</p>
  <dl class="facts">
    @for(String field : List.of("version", "author", "file", "failures", "reason"))
      @if(snippet.has(field))<div><dt>${field}</dt><dd>${text(snippet, field)}</dd></div>@endif
    @endfor
    @if(snippet.has("runs"))<div><dt>Runs</dt><dd><a href="/runs?snippet=${encoded(name)}">${text(snippet, "runs")}</a></dd></div>@endif
  </dl>
  @template.parts.followed(page, run, here)
  <div class="columns">
    <div>
      @if(isCandidate)
        <h2>Review</h2>
        <div class="card">@template.parts.action(page, Operation.PROMOTE, Map.of("run", name), here, "Accept", "primary")</div>
      @else
        <h2>Run it</h2>
        <form class="card fields" method="post" action="${here}">
          @template.parts.form(page, Map.of("run", run.map(RunFacts::id).orElse("")))
          @for(String key : problems.keySet())
            @if(fields.stream().noneMatch(field -> field.label().equals(key) || field.name().equals("arg")))@template.parts.problem(problems, key)@endif
          @endfor
          @for(SnippetForm.Field field : fields)@template.parts.field(field, problems)@endfor
          <div class="row"><button name="dry_run" value="true">Dry run</button> <button class="primary">Run</button></div>
        </form>
      @endif
    </div>
    <div>
      <h2>Source</h2>
      <pre class="card" tabindex="0">${text(snippet, "source")}</pre>
      @if(!revisions.isEmpty())
        <h2 id="versions">Versions</h2>
        <div class="card flush">
          @for(Revision revision : revisions)
            !{String version = text(revision.version(), "version");}
            <details open="${revision == revisions.getFirst() && revisions.size() > 1}">
              <summary class="row"><strong>${version}</strong> @template.parts.badge(text(revision.version(), "state")) <span class="quiet">by ${text(revision.version(), "author")}, ${time(revision.version(), "savedAt")}</span></summary>
              @template.parts.diff(revision.changes())
              @if(!version.equals(text(snippet, "version")) && text(revision.version(), "state").equals("saved") && (page.isAdmin() || snippet.has("owner")))
                @template.parts.action(page, Operation.ROLL_BACK, Map.of("name", name, "version", version), here, "Go back to this version")
              @endif
            </details>
          @endfor
        </div>
        @template.parts.pages(older, newest)
      @endif
    </div>
  </div>
`)
