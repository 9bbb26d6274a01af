@import dev.codemode.console.Show
@param String state
<span class="badge ${Show.tone(state)}">${state}</span>
