@import static dev.codemode.console.Show.*
@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import java.util.List
@import java.util.Map
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode run
@param String back
<section class="card attention">
  <p class="quiet"><a class="mono" href="/runs/${encoded(run, "run")}">${text(run, "run")}</a>${run.has("user") ? " by " + text(run, "user") : ""} has been waiting since ${time(run, "startedAt")} to call</p>
  @if(run.has("intent"))<p>Its stated intent: <q>${text(run, "intent")}</q></p>@endif
  @for(JsonNode request : run.path("approvals"))
    @if(text(request, "decision").equals("undecided"))
      @for(Map.Entry<String, List<JsonNode>> tool : byTool(request.path("calls")).entrySet())
        <h3 class="mono">${tool.getKey()}${tool.getValue().size() == 1 ? "" : ", " + tool.getValue().size() + " times"}</h3>
        @for(JsonNode call : tool.getValue())
          @if(request.path("calls").size() > 1)<p class="quiet">${text(call, "number")}.</p>@endif
          <pre tabindex="0">${json(call.path("args"))}</pre>
        @endfor
      @endfor
      @if(request.has("cutShort"))<p>${text(request, "cutShort")}</p>@endif
    @endif
  @endfor
  @if(page.mayApprove(run))
    <div class="row">
      @template.parts.action(page, Operation.APPROVE, Map.of("run", text(run, "run")), back, "Approve", "primary")
      @template.parts.action(page, Operation.APPROVE, Map.of("run", text(run, "run"), "rest", "true"), back, "Allow for the whole run", "")
      @template.parts.action(page, Operation.REJECT, Map.of("run", text(run, "run")), back, "Reject", "danger")
    </div>
  @else
    <p class="quiet">An agent could hold the token that you logged in with, so an admin other than you has to decide.</p>
  @endif
</section>
