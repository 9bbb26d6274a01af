@import static dev.codemode.console.Show.*
@import dev.codemode.console.Operation
@import dev.codemode.console.Page
@import gg.jte.Content
@import java.util.List
@import java.util.Map
@import tools.jackson.databind.JsonNode
@param Page page
@param String title
@param Content content
<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${title} · codemode</title>
  <link rel="icon" href="/assets/icon.svg">
  <link rel="stylesheet" href="/assets/console.css">
  <script type="module" src="/assets/live.js"></script>
</head>
<body data-form-token="${page.user().isPresent() ? page.formToken() : null}">
  <a class="skip" href="#main">Skip to the content</a>
  <header>
    <a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="26" height="26">codemode</a>
    @if(page.user().isPresent())
      <nav aria-label="Sections">
        @for(String name : List.of("overview", "runs", "approvals", "try", "snippets", "tools", "jobs", "servers", "secrets"))
          <a href="/${name.equals("overview") ? "" : name}" aria-current="${name.equals(page.section()) ? "page" : null}">
            ${name}
            @if(name.equals("approvals"))
              <span id="waiting" data-live>@if(page.waiting() > 0)<span class="count">${page.waiting()}</span>@endif</span>
            @endif
          </a>
        @endfor
      </nav>
      @if(!page.user().get().isLocal())
        <form class="account" method="post" action="/logout">
          <input type="hidden" name="form_token" value="${page.formToken()}">
          <span><strong>${page.user().get().name()}</strong> <span class="quiet">${page.user().get().role().toString()}</span></span>
          <button>Log out</button>
        </form>
      @endif
    @endif
  </header>
  <main id="main" tabindex="-1">
    <div id="trouble" role="status"></div>
    <div id="warnings" role="status" data-live>@for(String warning : page.warnings())<p class="card attention">${warning}</p>@endfor</div>
    @if(page.done().has("notice"))
      !{JsonNode restore = page.done().path("restore");}
      <div class="card row notice" id="notice" role="status" tabindex="-1" autofocus>
        <span>${text(page.done(), "notice")}</span>
        @if(!restore.isEmpty())
          @template.parts.action(page, Operation.RESTORE, Map.of("name", text(restore, "name"), "user", restore.path("user").asString(), "version", text(restore, "version")), "/approvals", "Take that back")
        @endif
      </div>
    @endif
    <div id="content">${content}</div>
  </main>
</body>
</html>
