@import dev.codemode.console.internal.Tree
@import dev.codemode.console.internal.Words
@param String label
@param Tree tree
@param long bytesLeftOut = 0
<h3 class="row spread">
  <span class="label">${label}${bytesLeftOut == 0 && !tree.isSmall() && !tree.value().isObject() ? " · " + tree.summary() : ""}</span>
  @if(bytesLeftOut > 0 || !tree.isSmall())<a href="${tree.downloadAddress()}" download>Download</a>@endif
</h3>
<div class="tree" id="${tree.call() == 0 ? "" : "call-" + tree.call() + "-"}${tree.pointer().substring(1)}">
  @if(bytesLeftOut > 0)@template.parts.lazy("Open", Words.size(bytesLeftOut), tree.address())@else@template.parts.tree(tree)@endif
</div>
