@import dev.codemode.console.Page
@import gg.jte.Content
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
<body>
  <a class="skip" href="#main">Skip to the content</a>
  <header>
    <a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="26" height="26">codemode</a>
    @if(page.user().isPresent())
      <nav aria-label="Sections">
        @for(String name : java.util.List.of("overview", "runs", "approvals", "snippets", "tools", "jobs", "servers", "secrets"))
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
  <main id="main" tabindex="-1">${content}</main>
</body>
</html>
