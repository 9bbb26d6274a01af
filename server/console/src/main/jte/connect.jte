@import dev.codemode.console.Page
@param Page page
@param String server
@param java.net.URI address
@param java.util.List<String> warnings
@template.parts.layout(page = page, title = "Connect " + server, content = @`
  <h1>Connect <span class="mono">${server}</span></h1>
  @for(String warning : warnings)
    <p class="card attention" role="alert">Note that ${warning}.</p>
  @endfor
  <p><a href="${address.toASCIIString()}">Continue to ${address.getRawAuthority()}</a></p>
`)
