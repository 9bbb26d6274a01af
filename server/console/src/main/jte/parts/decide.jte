@import dev.codemode.console.Page
@import dev.codemode.console.internal.RunFacts
@import dev.codemode.console.internal.Words
@import java.util.Map
@param Page page
@param RunFacts facts
@param String back
!{Map<String, String> run = Map.of("run", facts.id()); String calls = Words.calls(facts.requestedCalls());}
@if(page.mayApprove(facts.run()))
  @template.parts.confirm(page, "APPROVE", run, back, "Approve", "primary", "Yes, approve", @`Approve ${calls}? Each is sent once, and the decision is final.`)
  @template.parts.confirm(page, "APPROVE", Map.of("run", facts.id(), "rest", "true"), back, "Allow for the whole run", "", "Yes, allow", @`Approve ${calls}, and any further call of those tools that this script makes, unseen?`)
  @template.parts.confirm(page, "REJECT", run, back, "Reject", "danger", "Yes, reject", @`Reject ${calls}? None is sent, and the decision is final.`)
@else
  <p class="quiet">An agent could hold the token that you logged in with, so an admin other than you has to decide.</p>
@endif
