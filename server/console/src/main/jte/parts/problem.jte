@import static dev.codemode.console.Show.*
@import java.util.Map
@param Map<String, String> problems
@param String key
@if(problems.containsKey(key))<span class="refusal" role="alert">${line(problems.get(key), 1000)}</span>@endif
