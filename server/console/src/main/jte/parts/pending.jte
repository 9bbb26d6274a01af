@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import dev.codemode.console.internal.RunFacts
@import dev.codemode.console.internal.Words
@import tools.jackson.databind.JsonNode
@param Page page
@param RunFacts facts
@param String back
!{JsonNode run = facts.run();}
<section class="card attention" id="card-${facts.id()}">
  <p class="quiet"><a class="mono" href="/runs/${encoded(run, "run")}">${facts.id()}</a>${run.has("user") ? " by " + text(run, "user") : ""} has been waiting since ${time(run, "startedAt")} to make ${Words.count(facts.requestedCalls().size(), "call")}.</p>
  @if(run.has("intent"))<p>Its stated intent: <q>${text(run, "intent")}</q></p>@endif
  @template.parts.held(facts)
  <div class="actions">@template.parts.decide(page, facts, back)</div>
</section>
