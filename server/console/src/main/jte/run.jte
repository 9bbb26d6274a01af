@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode run
!{long span = spanMs(run);}
@template.parts.layout(page = page, title = text(run, "run"), content = @`
  <div id="run" data-live="${text(run, "state").equals("running")}">
    <h1 class="row"><span class="mono">${text(run, "run")}</span> @template.parts.badge(text(run, "state"))</h1>
    <dl class="facts">
      <div><dt>Started</dt><dd>${time(run, "startedAt")}</dd></div>
      @if(run.has("durationMs"))<div><dt>Took</dt><dd>${duration(run, "durationMs")}</dd></div>@endif
      @if(run.has("user"))<div><dt>User</dt><dd>${text(run, "user")}</dd></div>@endif
      <div><dt>Session</dt><dd>${line(text(run, "session"), 16)}</dd></div>
      @if(run.has("resumes"))<div><dt>Resumes</dt><dd><a class="mono" href="/runs/${encoded(run, "resumes")}">${text(run, "resumes")}</a></dd></div>@endif
    </dl>
    @if(run.has("waiting"))
      @template.parts.pending(page, run, "/runs/" + encoded(run, "run"))
    @elseif(run.has("error"))
      <p class="card attention"><strong>${text(run.path("error"), "code")}</strong> ${text(run.path("error"), "message")}</p>
    @endif
    <h2>Calls</h2>
    <div class="card flush">
      @if(run.path("calls").isEmpty())<p class="empty">No calls.</p>@endif
      @for(int i = 0; i < run.path("calls").size(); i++)
        !{JsonNode call = run.path("calls").path(i); long start = call.path("startMs").asLong(0);}
        <details class="call" id="call-${i}">
          <summary id="summary-${i}">
            <span class="mono name">${text(call, "tool")}</span>
            <span>@template.parts.badge(text(call, "state"))</span>
            <svg class="track" role="img" aria-label="Began after ${start} ms">
              <rect class="${tone(text(call, "state"))}" x="${percent(start, span)}" width="${percent(call.path("durationMs").asLong(span - start), span)}" y="1" height="10" rx="2"></rect>
            </svg>
            <span class="number quiet">${duration(call, "durationMs")}</span>
          </summary>
          <h3 class="label">Arguments · line ${text(call, "line")} · ${call.path("writes").asBoolean() ? "write" : "read"}${call.has("decision") ? " · " + text(call, "decision") : ""}</h3>
          <pre tabindex="0">${excerpt(call.path("args"))}</pre>
          @if(call.has("error"))
            <h3 class="label">${text(call.path("error"), "code")}</h3>
            <pre tabindex="0">${text(call.path("error"), "message")}</pre>
          @elseif(call.has("result"))
            <h3 class="label">Result</h3>
            <pre tabindex="0">${result(call.path("result"))}</pre>
          @endif
        </details>
      @endfor
    </div>
  </div>
  <h2>Script</h2>
  <pre class="card" tabindex="0">${text(run, "code")}</pre>
  @if(run.has("arg"))
    <h2>Argument</h2>
    <pre class="card" tabindex="0">${excerpt(run.path("arg"))}</pre>
  @endif
`)
