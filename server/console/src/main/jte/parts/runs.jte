@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import dev.codemode.console.internal.RunFacts
@import java.util.List
@import tools.jackson.databind.JsonNode
@param Page page
@param List<JsonNode> runs
@param String ifEmpty = "No runs yet. They appear here as they start."
!{boolean showsUsers = page.isAdmin() && runs.stream().anyMatch(run -> run.has("user"));}
<div class="card flush" id="runs">
  @if(runs.isEmpty())
    <p class="empty">${ifEmpty}</p>
  @else
    <table>
      <thead><tr><th>Run</th><th>State</th><th>Tools</th>@if(showsUsers)<th>User</th>@endif<th>Started</th><th class="number">Time</th></tr></thead>
      <tbody>
        @for(JsonNode run : runs)
          !{RunFacts facts = new RunFacts(run); List<String> tools = List.copyOf(run.path("tools").propertyNames());}
          <tr id="row-${facts.id()}">
            <td class="wide">
              <a class="${run.has("intent") ? "" : "mono"}" href="/runs/${encoded(run, "run")}">${line(text(run, "title"), 90)}</a>
              <div class="quiet detail"><span class="mono">${facts.id()}</span>${run.has("resumes") ? " · a resume" : ""}${facts.hasFailed() ? " · " + line(text(run.path("error"), "message"), 90) : ""}</div>
            </td>
            <td class="tight">@template.parts.state(facts)</td>
            <td class="mono used">
              @for(JsonNode snippet : run.path("snippets"))<a href="/runs?snippet=${encoded(snippet.asString())}">snippets.${line(snippet.asString(), 60)}</a> @endfor
              @for(String tool : tools.subList(0, Math.min(3, tools.size())))
                !{int count = run.path("tools").path(tool).intValue();}
                <a href="/runs?tool=${encoded(tool)}">${line(tool, 60)}${count == 1 ? "" : "\u00a0×\u00a0" + number(count)}</a>
              @endfor
              @if(tools.size() > 3)<span>and ${tools.size() - 3} more</span>@endif
            </td>
            @if(showsUsers)<td>${text(run, "user")}</td>@endif
            <td class="quiet tight">${time(run, "startedAt")}</td>
            <td class="number">${duration(run, "durationMs")}</td>
          </tr>
        @endfor
      </tbody>
    </table>
  @endif
</div>
