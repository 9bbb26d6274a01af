@import dev.codemode.console.Page
@param Page page
@param String back
@param boolean hasFailed
@template.parts.layout(page = page, title = "Log in", content = @`
  <form class="card fields narrow" method="post" action="/login">
    <h1>Log in</h1>
    <input type="hidden" name="form_token" value="${page.formToken()}">
    <input type="hidden" name="back" value="${back}">
    <label><strong>Token</strong><input type="password" name="token" autocomplete="current-password" required autofocus></label>
    @if(hasFailed)<p class="refusal" role="alert">That token is not valid.</p>@endif
    <button class="primary">Log in</button>
  </form>
`)
