@import dev.codemode.console.Page
@param Page page
@param boolean hasFailed
@template.parts.layout(page = page, title = "Log in", content = @`
  <div class="card narrow">
    <h1>Log in</h1>
    @if(hasFailed)<p class="refusal" role="alert">That link has been used, or is not from this console.</p>@endif
    <p>Open the last link that <code>codemode console</code> has printed in its terminal.</p>
  </div>
`)
