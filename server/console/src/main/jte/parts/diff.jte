@import dev.codemode.console.internal.Diff
@import java.util.List
@param List<String> lines
<pre class="diff" tabindex="0">@for(String change : lines)<span class="${Diff.kindOf(change)}">${change}</span>@endfor@if(lines.isEmpty())<span class="hunk">No difference</span>@endif</pre>
