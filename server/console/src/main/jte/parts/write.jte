@import static dev.codemode.console.Show.*
@import dev.codemode.console.internal.Diff
@import dev.codemode.console.internal.RunFacts
@import tools.jackson.databind.JsonNode
@param JsonNode call
@param boolean isNumbered
<div class="leaf write">
  @if(isNumbered)<span class="quiet">${text(call, "number")}.</span>@endif
  <div>
    @if(call.has("change"))
      <pre>${json(RunFacts.argumentsBesideChange(call))}</pre>
      <p class="label">The change, from what was there when the run stopped</p>
      @template.parts.diff(Diff.of(call.at("/change/before"), call.at("/change/after")))
    @else
      <pre>${json(call.path("args"))}</pre>
    @endif
  </div>
</div>
