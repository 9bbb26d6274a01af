@import dev.codemode.console.Page
@param Page page
<%-- A page that does not change asks for this one, to keep its frame up to date. --%>
@template.parts.layout(page = page, title = "Status", content = @`<h1>The gateway answers</h1>`)
