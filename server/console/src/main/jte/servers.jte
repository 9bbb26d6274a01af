@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import java.util.Map
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode servers
@param JsonNode cluster
@template.parts.layout(page = page, title = "Servers", content = @`
  <div class="row spread">
    <h1>Servers</h1>
    @if(page.isAdmin())<form method="post" action="/servers">@template.parts.form(page)<button>Test them all</button></form>@endif
  </div>
  <p class="quiet">As this process has seen them since it started. It has not tried an idle one yet. A test connects, and asks for the tools.</p>
  <div class="card flush" id="servers" data-live>
    @if(servers.isEmpty())
      <p class="empty">No servers are configured.</p>
    @else
      <table>
        <thead><tr><th>Server</th><th>Status</th><th class="number">Tools</th><th class="number">Calls</th><th class="number">Unanswered</th><th class="number">Mean</th><th class="number">Restarts</th><th></th></tr></thead>
        <tbody>
          @for(JsonNode server : servers)
            <tr id="server-${encoded(server, "name")}">
              <td class="wide">
                <a class="mono" href="/tools?path=${encoded(server, "name")}">${text(server, "name")}</a>
                @if(server.has("testedAt"))<div class="quiet detail">Tested ${time(server, "testedAt")}, in ${duration(server, "testMs")}</div>@endif
                @if(server.has("error"))
                  <div class="refusal detail lines">${text(server, "error")}</div>
                @elseif(server.has("lastError"))
                  <div class="quiet detail lines">Last error, ${time(server, "lastErrorAt")}: ${text(server, "lastError")}</div>
                @endif
              </td>
              <td>@template.parts.badge(text(server, "status"))</td>
              <td class="number" data-label="Tools">${text(server, "tools")}</td>
              <td class="number" data-label="Calls">${text(server, "calls")}</td>
              <td class="number" data-label="Unanswered">${text(server, "unanswered")}</td>
              <td class="number" data-label="Mean">${duration(server, "meanMs")}</td>
              <td class="number" data-label="Restarts">${server.path("restarts").asInt(0)}</td>
              <td>@if(page.isAdmin())<form method="post" action="/servers">@template.parts.form(page, Map.of("name", server.path("name").asString()))<button>Test</button></form>@endif</td>
            </tr>
          @endfor
        </tbody>
      </table>
    @endif
  </div>
  @if(cluster.has("database"))
    <h2>Gateway</h2>
    <dl class="card facts">
      <div><dt>Database</dt><dd>${text(cluster, "database")}</dd></div>
      <div><dt>Nodes</dt><dd class="mono">@for(JsonNode node : cluster.path("nodes"))${node.asString()} @endfor${cluster.path("nodes").isEmpty() ? "none" : ""}</dd></div>
    </dl>
  @endif
`)
