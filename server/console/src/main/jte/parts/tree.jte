@import dev.codemode.console.internal.Tree
@param Tree tree
@if(tree.isImage())
  <img class="picture" src="${tree.imageAddress()}" alt="An image in this value">
@else
  @if(tree.isSmall() || !tree.value().isContainer())<pre tabindex="0">${"\n" + tree.text()}</pre>@endif
  @if(!tree.isSmall())
    @for(Tree.Branch branch : tree.branches())
      @if(branch.isInline())
        <div class="leaf"><span class="mono quiet">${branch.label()}</span><div>@template.parts.tree(branch.tree())</div></div>
      @else
        @template.parts.lazy(branch.label(), branch.summary(), branch.tree().address())
      @endif
    @endfor
  @endif
@endif
