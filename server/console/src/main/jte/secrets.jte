@import static dev.codemode.console.Show.*
@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import java.util.Map
@import tools.jackson.databind.JsonNode
@param Page page
@param JsonNode secrets
@param JsonNode missing
@param JsonNode accounts
@template.parts.layout(page = page, title = "Secrets", content = @`
  <h1>Secrets</h1>
  <p class="quiet">Servers reach your own data with these. They are stored encrypted, and nobody can read one back.</p>
  <div class="card flush">
    @if(secrets.isEmpty() && missing.isEmpty())
      <p class="empty">No server needs a secret of yours.</p>
    @else
      <table>
        <thead><tr><th>Secret</th><th>Used by</th><th>Set</th><th>Value</th><th></th></tr></thead>
        <tbody>
          @for(JsonNode secret : java.util.stream.Stream.concat(missing.valueStream(), secrets.valueStream()).toList())
            <tr>
              <td class="mono">${text(secret, "name")}</td>
              <td class="mono">@for(JsonNode server : secret.path("servers"))${server.asString()} @endfor</td>
              <td>@if(secret.has("setAt"))${time(secret, "setAt")}@else@template.parts.badge("missing")@endif</td>
              <td>@template.parts.secret(page = page, name = text(secret, "name"), label = secret.has("setAt") ? "Replace" : "Set")</td>
              <td>
                @if(secret.has("setAt"))
                  @template.parts.action(page, Operation.REMOVE_SECRET, Map.of("name", text(secret, "name")), "/secrets", "Remove")
                @endif
              </td>
            </tr>
          @endfor
        </tbody>
      </table>
    @endif
  </div>
  @if(!accounts.isEmpty())
    <h2>Accounts</h2>
    <div class="card flush">
      <table>
        <thead><tr><th>Server</th><th>Account</th><th></th></tr></thead>
        <tbody>
          @for(JsonNode account : accounts)
            !{boolean isConnected = account.path("connected").booleanValue();}
            <tr>
              <td class="mono">${text(account, "server")}</td>
              <td>@template.parts.badge(isConnected ? "connected" : "not connected") <span class="quiet">${text(account, "problem")}</span></td>
              <td>
                <form class="action" method="post" action="/secrets/connect">
                  <input type="hidden" name="form_token" value="${page.formToken()}">
                  <input type="hidden" name="server" value="${account.path("server").asString()}">
                  <button class="${isConnected ? "" : "primary"}">${isConnected ? "Connect again" : "Connect"}</button>
                </form>
                @if(isConnected)
                  @template.parts.action(page = page, operation = Operation.DISCONNECT_ACCOUNT, values = Map.of("server", account.path("server").asString()), back = "/secrets", label = "Disconnect")
                @endif
              </td>
            </tr>
          @endfor
        </tbody>
      </table>
    </div>
  @endif
`)
