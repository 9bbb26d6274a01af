@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode runs
<div class="card flush" id="runs" data-live>
  @if(runs.isEmpty())
    <p class="empty">No runs yet. They appear here as they start.</p>
  @else
    <table>
      <thead><tr><th>Run</th><th>State</th><th>Started</th>@if(page.isAdmin())<th>User</th>@endif<th class="number">Calls</th><th class="number">Time</th><th>Note</th></tr></thead>
      <tbody>
        @for(JsonNode run : runs)
          <tr>
            <td><a class="mono" href="/runs/${encoded(run, "run")}">${text(run, "run")}</a></td>
            <td>@template.parts.badge(text(run, "state"))</td>
            <td class="quiet tight">${time(run, "startedAt")}</td>
            @if(page.isAdmin())<td>${text(run, "user")}</td>@endif
            <td class="number">${text(run, "calls")}</td>
            <td class="number">${duration(run, "durationMs")}</td>
            <td class="quiet">${run.has("dryRun") ? "Dry run. " : ""}${run.has("resumes") ? "Resumed. " : ""}${line(text(run.path("error"), "message"), 60)}</td>
          </tr>
        @endfor
      </tbody>
    </table>
  @endif
</div>
