@import static dev.codemode.console.Show.*
@import dev.codemode.catalog.Json
@import dev.codemode.console.Page
@import dev.codemode.console.internal.Diff
@import dev.codemode.console.internal.ValueText
@import java.util.Map
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode snippet
!{String name = text(snippet, "name"); String owner = snippet.path("owner").asString(""); String version = text(snippet, "version");}
!{Map<String, String> values = Map.of("name", name, "user", owner, "version", version); JsonNode rival = snippet.path("replaces");}
<section class="card" id="review-${Json.digest(values.toString())}">
  <h3 class="row"><span class="mono">${name}</span> @template.parts.badge(text(snippet, "state").equals("saved") ? "private" : "candidate")</h3>
  <p class="quiet">Version ${version}${owner.isEmpty() ? "" : " of " + text(snippet, "owner")}, by ${text(snippet, "author")}, ${time(snippet, "savedAt")}</p>
  <pre class="whole">${text(snippet, "source")}</pre>
  @if(rival.isObject())
    <p class="note">Publishing it replaces version ${text(rival, "version")} of the public snippet ${text(rival, "name")}, for everybody. This is the difference:</p>
    @template.parts.diff(Diff.of(rival.path("source"), snippet.path("source")))
  @endif
  @for(JsonNode callee : snippet.path("callsPrivate"))
    <p class="note">It calls ${ValueText.of(callee)}, which is private. Other users do not have that one, so publish it first.</p>
  @endfor
  <div class="actions">
    @template.parts.confirm(page, "PUBLISH", values, "/approvals", "Publish", "primary", "Yes, publish", @`Give every user version ${version} of ${name}${rival.isObject() ? ", in place of the public one" : ""}?`)
    @template.parts.confirm(page, "DECLINE", values, "/approvals", "Remove", "danger", "Yes, remove", @`Remove version ${version} of ${name}? You can take that back.`)
  </div>
</section>
