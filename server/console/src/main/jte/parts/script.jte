@import static dev.codemode.console.Show.*
@import dev.codemode.console.internal.RunFacts
@import java.util.List
@import java.util.Map
@param RunFacts facts
@param int callsOnAPage
!{List<String> lines = facts.lines(); Map<Integer, Map<String, List<Integer>>> calls = facts.callsByLine(); int failed = facts.hasFailed() ? facts.run().at("/error/line").asInt(0) : 0;}
<ol class="card code" id="script">
  @for(int i = 1; i <= lines.size(); i++)
    <li id="line-${i}" class="${i == failed ? "failed" : null}">
      <code>${lines.get(i - 1)}</code>
      @for(Map.Entry<String, List<Integer>> tool : calls.getOrDefault(i, Map.of()).entrySet())
        !{int first = tool.getValue().getFirst(); int count = tool.getValue().size();}
        <a class="badge busy" href="${facts.run().path("calls").size() > callsOnAPage ? "?calls=" + (first - first % callsOnAPage) : ""}#call-${text(facts.run().path("calls").path(first), "number")}">${tool.getKey()}${count == 1 ? "" : " × " + number(count)}</a>
      @endfor
      @if(i == failed)@template.parts.badge("failed")@endif
    </li>
  @endfor
</ol>
