@import static dev.codemode.console.Show.*
@import dev.codemode.console.internal.RunFacts
@import java.util.List
@import java.util.Map
@import tools.jackson.databind.JsonNode
@param RunFacts facts
<%-- All the calls that a run was about to make. Nothing is cut, as one must be able to see what one approves. --%>
@for(JsonNode request : facts.requests())
  @for(Map.Entry<String, List<JsonNode>> tool : byTool(request.path("calls")).entrySet())
    !{List<JsonNode> calls = tool.getValue(); boolean isNumbered = request.path("calls").size() > 1;}
    <h3 class="mono">${tool.getKey()}${calls.size() == 1 ? "" : ", " + number(calls.size()) + " times"}</h3>
    @for(JsonNode call : calls.subList(0, Math.min(10, calls.size())))@template.parts.write(call, isNumbered)@endfor
    @if(calls.size() > 10)
      <details class="branch">
        <summary>The other ${number(calls.size() - 10)}</summary>
        @for(JsonNode call : calls.subList(10, calls.size()))@template.parts.write(call, true)@endfor
      </details>
    @endif
  @endfor
  @if(request.has("cutShort"))<p class="note">${text(request, "cutShort")}</p>@endif
@endfor
