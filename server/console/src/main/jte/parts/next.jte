@import static dev.codemode.console.Show.*
@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import dev.codemode.console.internal.RunFacts
@import dev.codemode.console.internal.Words
@import java.util.Map
@import tools.jackson.databind.JsonNode
@param Page page
@param RunFacts facts
@param String back
<%-- What a person can do with the last run of a chain. --%>
!{JsonNode run = facts.run(); Map<String, String> id = Map.of("run", facts.id());}
<div class="actions" id="actions-${facts.id()}">
  @if(run.has("waiting"))@template.parts.decide(page, facts, back)@endif
  @if(facts.isRunning())
    @template.parts.confirm(page, "CANCEL_RUN", id, back, "Cancel", "danger", "Yes, cancel", @`Stop this run${run.has("job") ? " and its job" : ""}? The writes that it has made stay made.`)
  @elseif(page.owns(run))
    @if(facts.canResume() && run.has("dryRun") && run.has("approvals"))
      @template.parts.confirm(page, "RESUME", id, back, "Run it for real", "primary", "Yes, send them", @`Send ${Words.calls(facts.requestedCalls())}?`)
    @elseif(facts.canResume() && facts.errorCode().equals("STALE_READ"))
      @template.parts.confirm(page, "RESUME", Map.of("run", facts.id(), "reread", "true"), back, "Resume with the fresh data", "primary", "Yes, read again", @`Run the script again on what the reads give now? No write is repeated.`)
      @template.parts.confirm(page, "RESUME", id, back, "Resume on the old data", "danger", "Yes, go ahead", @`Go ahead on the old data? That may overwrite the change.`)
    @elseif(facts.canResume() && !run.has("dryRun"))
      @template.parts.confirm(page, "RESUME", id, back, "Resume", "primary", "Yes, resume", @`Run the script again, and send the writes that it has yet to make? Those that it has made are not repeated.`)
    @endif
    @if(run.has("undoes") && !facts.isFinished() && !run.has("waiting"))
      @template.parts.confirm(page, "UNDO", Map.of("run", text(run, "undoes")), back, "Undo it now", "danger", "Yes, undo", @`Send the calls that reverse ${text(run, "undoes")}? Each is checked again first.`)
    @elseif(facts.writesSent() > 0)
      @template.parts.action(page, Operation.UNDO, Map.of("run", facts.id(), "dry_run", "true"), back, "Preview an undo")
    @endif
    @if(!run.has("undoes") && !back.startsWith("/try"))<a class="button" href="/try?run=${encoded(run, "run")}">Edit the script</a>@endif
  @endif
  @if(facts.isFinished() && !run.has("undoes") && !back.startsWith("/snippets"))
    @template.parts.confirm(page, "PROMOTE", id, back, "Promote", "", "Save", question = @`<label>Save the script as a snippet named <input name="name" required></label>`)
  @endif
</div>
