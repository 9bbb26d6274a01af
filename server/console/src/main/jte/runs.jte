@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import dev.codemode.runtime.RunFilter
@import java.util.List
@import tools.jackson.databind.JsonNode
@param Page page
@param List<JsonNode> runs
@param String older
@param String newest
@param JsonNode filter
@param boolean isFiltered
@template.parts.layout(page = page, title = "Runs", content = @`
  <h1>Runs</h1>
  <form class="filters" role="search" action="/runs">
    <label class="wide">Search the intent, code and error<input type="search" name="query" value="${filter.path("query").asString("")}"></label>
    <label>State
      <select name="state">
        <option value="">any</option>
        @for(String state : RunFilter.STATES)<option selected="${state.equals(text(filter, "state"))}">${state}</option>@endfor
      </select>
    </label>
    <label>Tool or server<input name="tool" value="${filter.path("tool").asString("")}"></label>
    <label>Snippet<input name="snippet" value="${filter.path("snippet").asString("")}"></label>
    @if(page.isAdmin() && !page.user().get().isLocal())<label>User<input name="user" value="${filter.path("user").asString("")}"></label>@endif
    <label>From, in UTC<input type="datetime-local" step="1" name="since" value="${text(filter, "since")}"></label>
    <label>Until<input type="datetime-local" step="1" name="until" value="${text(filter, "until")}"></label>
    <span class="row"><button>Find</button> @if(isFiltered)<a href="/runs">Clear</a>@endif</span>
  </form>
  <%-- A search may read the whole journal, which is too much to do every few seconds. --%>
  <div id="found" data-live="${java.util.stream.Stream.of("query", "tool", "snippet", "since", "until").allMatch(name -> text(filter, name).isEmpty())}">
    @template.parts.runs(page, runs, isFiltered ? "No run matches." : "No runs yet. They appear here as they start.")
    @template.parts.pages(older, newest)
  </div>
`)
