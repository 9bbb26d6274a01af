@import static dev.codemode.console.Show.*
@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import dev.codemode.console.Revision
@import dev.codemode.console.SnippetForm
@import java.util.List
@import java.util.Map
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode snippet
@param List<SnippetForm.Field> fields
@param String key
@param JsonNode reply
@param List<Revision> revisions
!{String name = text(snippet, "name"); String here = "/snippets/" + encoded(name); boolean isCandidate = text(snippet, "status").equals("candidate");}
@template.parts.layout(page = page, title = name, content = @`
  <h1 class="row"><span class="mono">${name}</span> @template.parts.badge(text(snippet, "status")) @if(snippet.has("owner"))@template.parts.badge("private")@endif</h1>
  <p class="lead">${text(snippet, "description")}</p>
  <dl class="facts">
    @for(String field : List.of("version", "author", "file", "runs", "failures", "reason"))
      @if(snippet.has(field))<div><dt>${field}</dt><dd>${text(snippet, field)}</dd></div>@endif
    @endfor
  </dl>
  <div class="columns">
    <div>
      <h2>Source</h2>
      <pre class="card" tabindex="0">${text(snippet, "source")}</pre>
      @if(!revisions.isEmpty())
        <h2>Versions</h2>
        <div class="card flush">
          @for(Revision revision : revisions)
            !{String version = text(revision.version(), "version");}
            <details open="${revision == revisions.getFirst() && revisions.size() > 1}">
              <summary class="row"><strong>${version}</strong> @template.parts.badge(text(revision.version(), "state")) <span class="quiet">by ${text(revision.version(), "author")}, ${time(revision.version(), "savedAt")}</span></summary>
              <pre class="diff" tabindex="0">@for(String change : revision.changes())<span class="${Revision.kindOf(change)}">${change}</span>@endfor</pre>
              @if(!version.equals(text(snippet, "version")) && text(revision.version(), "state").equals("saved") && (page.isAdmin() || snippet.has("owner")))
                @template.parts.action(page, Operation.ROLL_BACK, Map.of("name", name, "version", version), here, "Go back to this version")
              @endif
            </details>
          @endfor
        </div>
      @endif
    </div>
    <div>
      @if(isCandidate)
        <h2>Review</h2>
        <div class="card">@template.parts.action(page, Operation.PROMOTE, Map.of("run", name), here, "Accept", "primary")</div>
      @else
        <h2>Run it</h2>
        <form class="card fields" method="post" action="${here}">
          <input type="hidden" name="form_token" value="${page.formToken()}">
          <input type="hidden" name="key" value="${key}">
          @for(SnippetForm.Field field : fields)
            <label>
              <span><strong>${field.label()}</strong> <span class="quiet">${field.isRequired() ? "" : "optional "}${field.help()}</span></span>
              @if(field.kind() == SnippetForm.Kind.CHOICE)
                <select name="${field.name()}" required="${field.isRequired()}">
                  <option value="">${field.placeholder()}</option>
                  @for(String choice : field.choices())<option value="${choice}" selected="${choice.equals(field.value())}">${choice}</option>@endfor
                </select>
              @elseif(field.kind() == SnippetForm.Kind.JSON)
                <textarea class="mono" name="${field.name()}" rows="3" placeholder="${field.placeholder().isEmpty() ? "JSON" : field.placeholder()}" required="${field.isRequired()}">${field.value()}</textarea>
              @else
                <input name="${field.name()}" inputmode="${field.kind() == SnippetForm.Kind.NUMBER ? "decimal" : null}" value="${field.value()}" placeholder="${field.placeholder()}" required="${field.isRequired()}">
              @endif
            </label>
          @endfor
          <div class="row"><button class="primary">Run</button> <button name="dry_run" value="true">Dry run</button></div>
        </form>
        @if(reply.isObject())@template.parts.reply(reply)@endif
      @endif
    </div>
  </div>
`)
