@import static dev.codemode.console.Show.*
@import dev.codemode.console.Page
@import dev.codemode.console.internal.RunFacts
@import java.util.Optional
@param Page page
@param Optional<RunFacts> run
@param String path
<%-- The run that a form has started, beside that form. --%>
@if(run.isPresent())
  <div id="outcome" tabindex="-1" data-live="${!run.get().isFinished()}">
    @template.parts.outcome(page, run.get(), path + "?run=" + encoded(run.get().id()))
    @if(run.get().isHalfDone() && page.owns(run.get().run()))
      <p class="quiet" id="afresh">The form goes on from this run, and repeats none of its writes. <a href="${path}">Start afresh</a></p>
    @endif
  </div>
@endif
