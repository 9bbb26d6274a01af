@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode servers
@param JsonNode tests
@param JsonNode cluster
@template.parts.layout(page = page, title = "Servers", content = @`
  <div class="row spread">
    <h1>Servers</h1>
    @if(page.isAdmin())
      <form method="post" action="/servers"><input type="hidden" name="form_token" value="${page.formToken()}"><button>Test them all</button></form>
    @endif
  </div>
  <p class="quiet">As this node has seen them since it started. An idle one has not been called yet.</p>
  <div class="card flush" id="servers" data-live>
    @if(servers.isEmpty())
      <p class="empty">No servers are configured.</p>
    @else
      <table>
        <thead><tr><th>Server</th><th>Status</th><th class="number">Tools</th><th class="number">Calls</th><th class="number">Unanswered</th><th class="number">Mean</th><th>Problem</th></tr></thead>
        <tbody>
          @for(JsonNode server : servers)
            <tr>
              <td><a class="mono" href="/tools?path=${encoded(server, "name")}">${text(server, "name")}</a></td>
              <td>@template.parts.badge(text(server, "status"))</td>
              <td class="number">${text(server, "tools")}</td>
              <td class="number">${text(server, "calls")}</td>
              <td class="number">${text(server, "unanswered")}</td>
              <td class="number">${duration(server, "meanMs")}</td>
              <td class="quiet">${text(server, "error")}</td>
            </tr>
          @endfor
        </tbody>
      </table>
    @endif
  </div>
  @if(!tests.isEmpty())
    <h2>Test</h2>
    <div class="card flush">
      <table>
        <thead><tr><th>Server</th><th>Status</th><th class="number">Time</th><th>Problem</th></tr></thead>
        <tbody>
          @for(JsonNode test : tests)
            <tr><td class="mono">${text(test, "name")}</td><td>@template.parts.badge(text(test, "status"))</td><td class="number">${duration(test, "ms")}</td><td class="quiet">${text(test, "error")}</td></tr>
          @endfor
        </tbody>
      </table>
    </div>
  @endif
  @if(cluster.has("database"))
    <h2>Gateway</h2>
    <dl class="card facts">
      <div><dt>Database</dt><dd>${text(cluster, "database")}</dd></div>
      <div><dt>Nodes</dt><dd class="mono">@for(JsonNode node : cluster.path("nodes"))${node.asString()} @endfor</dd></div>
    </dl>
  @endif
`)
