@import static dev.codemode.console.Show.*
@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import dev.codemode.console.internal.RunFacts
@import java.util.List
@import java.util.Map
@import java.util.Optional
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode job
@param Optional<RunFacts> run
!{String id = text(job, "job"); boolean isOpen = text(job, "state").matches("queued|running|waiting");}
@template.parts.layout(page = page, title = id, content = @`
  <div id="job" data-live="${isOpen}">
    <h1 class="row"><span class="mono">${id}</span> @template.parts.badge(text(job, "state"))</h1>
    <dl class="facts">
      <div><dt>Snippet</dt><dd><a class="mono" href="/snippets/${encoded(job, "snippet")}">${text(job, "snippet")}</a></dd></div>
      <div><dt>Queued</dt><dd>${time(job, "createdAt")}</dd></div>
      @if(job.has("dueAt"))<div><dt>Due</dt><dd>${time(job, "dueAt")}</dd></div>@endif
      @for(String field : List.of("user", "trigger", "priority", "attempts"))
        @if(job.has(field))<div><dt>${field}</dt><dd>${text(job, field)}</dd></div>@endif
      @endfor
    </dl>
    @if(isOpen)
      @template.parts.action(page, Operation.CANCEL_JOB, Map.of("job", id), "/jobs/" + id, "Cancel", "danger")
    @elseif(!text(job, "state").equals("done"))
      @template.parts.action(page, Operation.RETRY_JOB, Map.of("job", id), "/jobs/" + id, "Retry", "primary")
    @endif
    @if(run.isPresent())
      <div id="attempt"><h2>Latest attempt</h2>@template.parts.outcome(page, run.get(), "/jobs/" + id)</div>
    @elseif(job.has("reply"))
      <h2>Reply</h2>
      <pre class="card" tabindex="0">${json(job.path("reply"))}</pre>
    @endif
  </div>
  <h2>Argument</h2>
  <pre class="card" tabindex="0">${json(job.path("arg"))}</pre>
`)
