@import static dev.codemode.console.Show.*
@import dev.codemode.console.internal.RunFacts
@import dev.codemode.console.internal.Tree
@import tools.jackson.databind.JsonNode
@param RunFacts facts
@param int first
@param int size
!{JsonNode calls = facts.run().path("calls"); long span = spanMs(facts.run()); int end = (int) Math.min(calls.size(), (long) first + size);}
<div class="card flush" id="timeline">
  @if(calls.isEmpty())<p class="empty">No calls.</p>@endif
  @for(int i = first; i < end; i++)
    !{JsonNode call = calls.path(i); int number = call.path("number").intValue(); long start = call.path("startMs").asLong(0); String state = RunFacts.stateOfCall(call);}
    <details class="call" id="call-${number}">
      <summary>
        <span class="mono name">${text(call, "tool")}</span>
        <span class="quiet tight">${call.path("line").asInt(0) > 0 ? "line " + text(call, "line") : ""}</span>
        <span>@template.parts.badge(state)</span>
        <svg class="track" role="img" aria-label="Began after ${start} ms">
          <rect class="${tone(state)}" x="${percent(start, span)}" width="${percent(call.path("durationMs").asLong(span - start), span)}" y="1" height="10" rx="2"></rect>
        </svg>
        <span class="number quiet">${duration(call, "durationMs")}</span>
      </summary>
      @template.parts.value(call.path("writes").asBoolean() ? "Arguments of this write" : "Arguments of this read", Tree.of(facts.id(), number, call, "/args"), call.path("argsBytes").asLong(0))
      @if(call.has("error"))
        @template.parts.value(text(call.path("error"), "code"), Tree.of(facts.id(), number, call, "/error/message"))
      @elseif(call.has("result") || call.has("resultBytes"))
        @template.parts.value("Result", Tree.of(facts.id(), number, call, "/result"), call.path("resultBytes").asLong(0))
      @endif
    </details>
  @endfor
</div>
@if(calls.size() > size)
  <nav class="tabs" aria-label="Pages of calls">
    @for(int from = 0; from < calls.size(); from += size)
      <a href="?calls=${from}#timeline" aria-current="${from == first ? "page" : null}">${from + 1}–${Math.min(calls.size(), from + size)}</a>
    @endfor
  </nav>
@endif
