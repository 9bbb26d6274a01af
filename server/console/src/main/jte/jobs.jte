@import static dev.codemode.console.Show.*
@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import java.util.List
@import java.util.Map
@import tools.jackson.databind.JsonNode
@param Page page
@param String state
@param String query
@param Map<String, Long> counts
@param List<JsonNode> jobs
@param String older
@param String newest
@param boolean hasNode
@param JsonNode triggers
@template.parts.layout(page = page, title = "Jobs", content = @`
  <div class="row spread"><h1>Jobs</h1> @template.parts.search("/jobs", query, "Search jobs", state)</div>
  @if(!hasNode)<p class="card attention">No node is running, so no trigger fires and no job starts. <code>codemode serve --http</code> is one.</p>@endif
  @if(!triggers.isEmpty())
    <h2>Triggers</h2>
    <div class="card flush" id="triggers" data-live>
      <table>
        <thead><tr><th>Name</th><th>Snippet</th><th>When</th><th>Next</th><th>Last job</th><th>Steer</th></tr></thead>
        <tbody>
          @for(JsonNode trigger : triggers)
            !{Map<String, String> name = Map.of("name", text(trigger, "name")); boolean isPaused = trigger.path("paused").asBoolean();}
            <tr id="trigger-${text(trigger, "name")}">
              <td><strong>${text(trigger, "name")}</strong> @if(isPaused)@template.parts.badge("paused")@endif</td>
              <td><a class="mono" href="/snippets/${encoded(trigger, "snippet")}">${text(trigger, "snippet")}</a> <span class="quiet">${text(trigger, "problem")}</span></td>
              <td>${text(trigger, "when")}</td>
              <td class="quiet tight" data-label="Next">${time(trigger, "nextAt")}</td>
              <td>@if(trigger.has("lastJob"))@template.parts.badge(text(trigger.path("lastJob"), "state"))@endif</td>
              <td class="tight">
                @template.parts.action(page, Operation.FIRE_TRIGGER, name, "/jobs", "Fire")
                @template.parts.action(page, isPaused ? Operation.RESUME_TRIGGER : Operation.PAUSE_TRIGGER, name, "/jobs", isPaused ? "Resume" : "Pause")
              </td>
            </tr>
          @endfor
        </tbody>
      </table>
    </div>
    <h2>Queue</h2>
  @endif
  <div id="jobs" data-live>
    <nav class="tabs" aria-label="States">
      <a href="/jobs?q=${encoded(query)}" aria-current="${state.isEmpty() ? "page" : null}">all</a>
      @for(Map.Entry<String, Long> count : counts.entrySet())
        <a href="/jobs?state=${count.getKey()}&amp;q=${encoded(query)}" aria-current="${state.equals(count.getKey()) ? "page" : null}">${count.getKey()} <span class="quiet">${count.getValue()}</span></a>
      @endfor
    </nav>
    <div class="card flush">
      @if(jobs.isEmpty())
        <p class="empty">No jobs.</p>
      @else
        <table>
          <thead><tr><th>Job</th><th>State</th><th>Snippet</th><th>From</th><th>Queued</th><th class="number">Attempts</th><th>Error</th></tr></thead>
          <tbody>
            @for(JsonNode job : jobs)
              <tr id="${text(job, "job")}">
                <td><a class="mono" href="/jobs/${encoded(job, "job")}">${text(job, "job")}</a></td>
                <td>@template.parts.badge(text(job, "state"))</td>
                <td class="mono">${text(job, "snippet")}</td>
                <td>${text(job, job.has("trigger") ? "trigger" : "user")}</td>
                <td class="quiet tight">${time(job, "createdAt")}</td>
                <td class="number" data-label="Attempts">${text(job, "attempts")}</td>
                <td class="quiet">${text(job, "error")}</td>
              </tr>
            @endfor
          </tbody>
        </table>
      @endif
    </div>
    @template.parts.pages(older, newest)
  </div>
`)
