@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import dev.codemode.console.internal.RunFacts
@import dev.codemode.console.internal.Tree
@import tools.jackson.databind.JsonNode
@param Page page
@param RunFacts shown
@param RunFacts latest
@param int firstCall
!{JsonNode run = shown.run(); String here = "/runs/" + encoded(run, "run"); int callsOnAPage = 200;}
@template.parts.layout(page = page, title = shown.id(), content = @`
  <div id="run" data-live="${!latest.isFinished()}">
    <h1 class="row"><span class="${run.has("intent") ? "" : "mono"}">${text(run, run.has("intent") ? "intent" : "run")}</span> @template.parts.state(shown)</h1>
    <dl class="facts" id="facts">
      @if(run.has("intent"))<div><dt>Run</dt><dd class="mono">${shown.id()}</dd></div>@endif
      <div><dt>Started</dt><dd>${time(run, "startedAt")}</dd></div>
      @if(run.has("durationMs"))<div><dt>Took</dt><dd>${duration(run, "durationMs")}</dd></div>@endif
      @if(run.has("user"))<div><dt>User</dt><dd>${text(run, "user")}</dd></div>@endif
      <div><dt>Session</dt><dd>${line(text(run, "session"), 16)}</dd></div>
      @if(run.has("job"))<div><dt>Job</dt><dd><a class="mono" href="/jobs/${encoded(run, "job")}">${text(run, "job")}</a></dd></div>@endif
      @if(run.has("undoes"))<div><dt>Undoes</dt><dd><a class="mono" href="/runs/${encoded(run, "undoes")}">${text(run, "undoes")}</a></dd></div>@endif
      @for(JsonNode undo : run.path("undos"))<div><dt>Undo</dt><dd><a class="mono" href="/runs/${encoded(undo.asString())}">${undo.asString()}</a></dd></div>@endfor
    </dl>
    @if(run.path("chain").size() > 1)
      <nav class="tabs" id="chain" aria-label="The run and its resumes">
        @for(JsonNode member : run.path("chain"))
          <a id="to-${text(member, "run")}" href="/runs/${encoded(member, "run")}" aria-current="${text(member, "run").equals(shown.id()) ? "page" : null}">
            ${member.has("resumes") ? "Resume" : "First run"} @template.parts.state(new RunFacts(member))
          </a>
        @endfor
      </nav>
    @endif
    @template.parts.outcome(page, shown, here, false)
    @if(run.has("resumedAs"))
      <div id="latest"><h2>Its latest resume</h2>@template.parts.outcome(page, latest, here)</div>
    @endif
    <h2 id="script-heading">Script</h2>
    @template.parts.script(shown, callsOnAPage)
    @if(run.has("arg"))<div class="card" id="argument">@template.parts.value("Argument", Tree.of(shown.id(), 0, run, "/arg"))</div>@endif
    <h2 id="calls-heading">Calls</h2>
    @template.parts.timeline(shown, firstCall, callsOnAPage)
  </div>
`)
