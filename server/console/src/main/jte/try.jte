@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import dev.codemode.console.internal.RunFacts
@import java.util.List
@import java.util.Map
@import java.util.Optional
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode form
@param Map<String, String> problems
@param Optional<RunFacts> run
@param String query
@param List<String> paths
@template.parts.layout(page = page, title = "Try", content = @`
  <h1>Try a script</h1>
  <div class="columns">
    <div>
      <form class="card fields" method="post" action="/try">
        @template.parts.form(page, Map.of("run", run.map(RunFacts::id).orElse("")))
        <label>
          <strong>Script</strong>
          <textarea class="mono editor" name="code" rows="10" spellcheck="false" autocapitalize="off" required aria-invalid="${problems.containsKey("code") ? "true" : null}">${"\n" + form.path("code").asString("")}</textarea>
          @template.parts.problem(problems, "code")
        </label>
        <label>
          <span><strong>Argument</strong> <span class="quiet">optional JSON, which the script has as <code>arg</code></span></span>
          <textarea class="mono" name="arg" rows="1" spellcheck="false" aria-invalid="${problems.containsKey("arg") ? "true" : null}" autofocus="${problems.containsKey("arg")}">${form.path("arg").asString("")}</textarea>
          @template.parts.problem(problems, "arg")
        </label>
        <label><span><strong>Intent</strong> <span class="quiet">optional, what it is for</span></span><input name="intent" value="${form.path("intent").asString("")}"></label>
        <div class="row"><button class="primary">Dry run</button> <span class="quiet">It makes the reads and lists the writes, which you can then send.</span></div>
      </form>
      @template.parts.followed(page, run, "/try")
    </div>
    <aside aria-label="Declarations">
      <form class="search" role="search" action="/try" data-part="declarations">
        <input type="search" name="q" value="${query}" placeholder="Find a tool" aria-label="Find a tool">
        <button>Search</button>
      </form>
      <div class="card tree" id="declarations">
        @if(paths.isEmpty())<p class="empty">${query.isEmpty() ? "No servers are configured." : "No tool matches."}</p>@endif
        @for(String path : paths)@template.parts.lazy(line(path, 200), "", "/tools?path=" + encoded(path) + "#declaration")@endfor
      </div>
    </aside>
  </div>
`)
