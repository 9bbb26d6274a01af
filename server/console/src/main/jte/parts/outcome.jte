@import static dev.codemode.console.Show.*
@import dev.codemode.catalog.Json
@import dev.codemode.console.Page
@import dev.codemode.console.internal.RunFacts
@import dev.codemode.console.internal.Tree
@import dev.codemode.console.internal.ValueText
@import dev.codemode.console.internal.Words
@import tools.jackson.databind.JsonNode
@param Page page
@param RunFacts facts
@param String back
@param boolean isNamed = true
<%-- How a run has ended so far. --%>
!{JsonNode run = facts.run(); JsonNode error = run.path("error"); String here = "/runs/" + encoded(run, "run");}
<section class="card ${facts.hasFailed() ? "failure" : run.has("waiting") ? "attention" : ""}" id="outcome-${facts.id()}" aria-label="Outcome">
  @if(isNamed)<p class="row">@template.parts.state(facts) <a class="mono" href="${here}">${facts.id()}</a></p>@endif
  @if(facts.hasFailed())
    <p><strong>${text(error, "code")}</strong>@if(error.has("line")) at <a href="${isNamed ? here : ""}#line-${text(error, "line")}">line ${text(error, "line")}</a>@endif</p>
    <p class="lines">${text(error, "message")}</p>
    @if(error.has("hint"))<h3 class="label">Hint</h3><pre class="hint" tabindex="0">${text(error, "hint")}</pre>@endif
  @elseif(facts.isRunning())
    <p>It is running, and has made ${Words.count(run.path("calls").size(), "call")} so far.</p>
  @elseif(facts.state().equals("interrupted"))
    <p>Its process ended while it was running.</p>
  @endif
  @if(run.has("waiting"))
    <p>It waits for a decision on ${Words.count(facts.requestedCalls().size(), "call")}.</p>
  @elseif(run.has("decision"))
    <p class="decision"><strong>${Words.count(facts.requestedCalls().size(), "call")} ${text(run, "decision")}</strong>${run.has("decidedAt") ? " by " + text(run, "decidedBy") + ", " + time(run, "decidedAt") : ""}.</p>
  @elseif(run.has("dryRun") && run.has("approvals"))
    <p>This dry run held back ${Words.count(facts.requestedCalls().size(), "call")}, which gave the script <code>null</code>.</p>
  @elseif(facts.state().equals("paused"))
    <p>It paused for approval, and waits no longer${run.has("job") ? ": its job was cancelled" : ""}.</p>
  @endif
  @if(run.has("resumedAs"))<p>It was resumed as <a class="mono" href="/runs/${encoded(run, "resumedAs")}">${text(run, "resumedAs")}</a>.</p>@endif
  @if(!run.has("resumedAs") && !facts.isFinished() && !facts.isRunning() && facts.writesSent() > 0)
    <p>It has sent ${Words.count(facts.writesSent(), "write")} so far.</p>
  @endif
  @if(!run.has("resumedAs") && !facts.isFinished())
    <div id="held">@template.parts.held(facts)</div>
  @elseif(run.has("approvals"))
    <details class="branch" id="were-held"><summary>The calls that it held back</summary>@template.parts.held(facts)</details>
  @endif
  @if(run.has("result"))
    @template.parts.value("Result", Tree.of(facts.id(), 0, run, "/result"))
  @elseif(facts.state().equals("ok"))
    <p class="quiet">Its result is no longer kept.</p>
  @endif
  @if(!run.path("logs").isEmpty())
    !{String logs = run.path("logs").valueStream().map(Json::text).collect(java.util.stream.Collectors.joining("\n"));}
    @template.parts.value("Logs", Tree.of(facts.id(), 0, logs.length() > 20_000 ? run : Json.object().put("logs", logs), "/logs"))
  @endif
  @for(JsonNode warning : run.path("warnings"))<p class="note">${ValueText.of(warning)}</p>@endfor
  @if(!run.has("resumedAs"))@template.parts.next(page, facts, back)@endif
</section>
