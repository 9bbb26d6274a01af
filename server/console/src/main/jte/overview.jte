@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import dev.codemode.console.SavingsChart
@import java.util.List
@import tools.jackson.databind.JsonNode
@param Page page
@param SavingsChart savings
@param List<JsonNode> runs
@param JsonNode servers
@param int snippets
@template.parts.layout(page = page, title = "Overview", content = @`
  <h1>Overview</h1>
  <div class="tiles" id="tiles" data-live>
    <a class="card" href="/runs"><span class="label">Runs, 30 days</span><strong>${number(savings.total("runs"))}</strong></a>
    <a class="card" href="/approvals"><span class="label">To review</span><strong>${page.waiting()}</strong></a>
    <a class="card" href="/snippets"><span class="label">Snippets</span><strong>${snippets}</strong></a>
    <a class="card" href="/servers"><span class="label">Servers failing</span><strong>${servers.findValues("status").stream().filter(status -> status.asString().equals("failing")).count()} <small>of ${servers.size()}</small></strong></a>
  </div>
  <section class="card" id="savings" data-live>
    <h2 class="label">Net tokens saved, 30 days</h2>
    <p class="figure">${number(savings.total("tokens"))}</p>
    <p class="quiet">An estimate, at four characters a token: the arguments and results of the calls in agents' runs, less all that their models wrote to the gateway and read from it. It can be negative.</p>
    <svg class="chart" role="img" aria-label="Tokens saved by day">
      @for(SavingsChart.Bar bar : savings.bars())
        <rect class="slot" x="${bar.x()}" width="${bar.width()}" height="100%" rx="3"><title>${bar.label()}</title></rect>
        <rect class="${bar.isLoss() ? "bad" : "busy"}" x="${bar.x()}" y="${bar.y()}" width="${bar.width()}" height="${bar.height()}" rx="3"><title>${bar.label()}</title></rect>
      @endfor
      <line x2="100%" y1="${savings.baseline()}" y2="${savings.baseline()}"></line>
    </svg>
    <p class="row spread quiet"><span>${savings.firstDay()}</span><span>Today</span></p>
  </section>
  <h2>Latest runs</h2>
  <div id="latest" data-live>@template.parts.runs(page, runs)</div>
`)
