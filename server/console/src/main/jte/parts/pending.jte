@import static dev.codemode.console.Show.*
@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import java.util.Map
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode run
@param String back
<section class="card attention">
  <p class="quiet"><a class="mono" href="/runs/${encoded(run, "run")}">${text(run, "run")}</a>${run.has("user") ? " by " + text(run, "user") : ""} has been waiting since ${time(run, "startedAt")} to call</p>
  @for(JsonNode call : run.path("calls"))
    @if(text(call, "state").equals("pending"))
      <h3 class="mono">${text(call, "tool")}</h3>
      <pre tabindex="0">${json(call.path("args"))}</pre>
    @endif
  @endfor
  @if(page.mayApprove(run))
    <div class="row">
      @template.parts.action(page, Operation.APPROVE, Map.of("run", text(run, "run")), back, "Approve", "primary")
      @template.parts.action(page, Operation.REJECT, Map.of("run", text(run, "run")), back, "Reject", "danger")
    </div>
  @else
    <p class="quiet">An agent could hold the token that you logged in with, so an admin other than you has to decide.</p>
  @endif
</section>
