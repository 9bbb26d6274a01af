@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import dev.codemode.console.internal.Tree
@param Page page
@param Tree tree
@template.parts.layout(page = page, title = "Value", content = @`
  <h1 class="mono">${line(tree.pointer(), 200)}</h1>
  <p class="row"><a href="${tree.source()}">Back to the run</a> <a href="${tree.downloadAddress()}" download>Download</a></p>
  <div class="card"><div class="tree" id="value">@template.parts.tree(tree)</div></div>
`)
