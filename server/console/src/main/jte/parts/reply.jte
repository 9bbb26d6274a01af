@import static dev.codemode.console.Show.*
@import tools.jackson.databind.JsonNode
@param JsonNode reply
<section class="card" aria-label="Reply">
  <p class="row">
    @template.parts.badge(reply.has("result") ? "ok" : reply.has("pending") ? "paused" : "failed")
    <a class="mono" href="/runs/${encoded(reply, "run")}">${text(reply, "run")}</a>
  </p>
  @if(reply.has("result"))
    <pre id="result" tabindex="0">${excerpt(reply.path("result"))}</pre>
  @else
    <p><strong>${text(reply.path("error"), "code")}</strong> ${text(reply.path("error"), "message")}</p>
  @endif
  @for(String field : java.util.List.of("calls", "logs", "warnings"))
    @if(reply.has(field))
      <h3 class="label">${field}</h3>
      <pre tabindex="0">${excerpt(reply.path(field))}</pre>
    @endif
  @endfor
</section>
