package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.console.internal.RunFacts;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.RunRequest;
import dev.codemode.runtime.Snippets;
import java.util.Map;
import java.util.Optional;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * The forms that start a run. Each leads to a page that follows it.
 *
 * @param back the page that the form was on
 */
record RunActions(Codemode codemode, String back) {
    private static final String OUTCOME = "#outcome";

    /** Always a dry run. Its page offers to send the writes. */
    Done tryScript(Map<String, String> form) throws InterruptedException {
        Input input = Input.of(form);
        String code = form.getOrDefault("code", "");
        try {
            RunRequest request = halfDone(input)
                    .map(run -> RunRequest.resuming(run.id()).withCode(code))
                    .orElseGet(() -> RunRequest.of(code))
                    .withIntent(input.textOrEmpty("intent"))
                    .withDryRun(true);
            return new Done(
                    "/try?run="
                            + start(input.given("arg")
                                    .map(Json::parse)
                                    .map(request::withArgument)
                                    .orElse(request)) + OUTCOME,
                    "");
        } catch (JacksonException e) {
            throw new FormProblem(
                    new RunViews(codemode).trial(input, Map.of("arg", "This is not JSON: " + Json.describe(e))));
        } catch (IllegalArgumentException e) {
            throw new FormProblem(new RunViews(codemode).trial(input, Map.of("code", String.valueOf(e.getMessage()))));
        }
    }

    Done callSnippet(String name, Map<String, String> form) throws InterruptedException {
        Input input = Input.of(form);
        JsonNode argument = SnippetForm.read(codemode.snippets().describe(name).path("inputSchema"), form);
        Map<String, String> problems = codemode.snippets().problemsWith(name, argument);
        if (!problems.isEmpty()) {
            throw new FormProblem(new SnippetViews(codemode).snippet(name, input, form, problems));
        }
        RunRequest request = halfDone(input)
                .filter(run -> run.run().path("arg").equals(argument))
                .map(run -> RunRequest.resuming(run.id()))
                .orElseGet(() -> Snippets.request(name).withArgument(argument).withIntent("Run " + name));
        String run = start(request.withDryRun(form.containsKey("dry_run")));
        return new Done("/snippets/" + Show.encoded(name) + "?run=" + run + OUTCOME, "");
    }

    Done resume(String run, boolean reread) throws InterruptedException {
        JsonNode summary = codemode.runs().summary(run);
        if (summary.has("resumedAs")) {
            throw new IllegalArgumentException(
                    "%s has been resumed already, as %s".formatted(run, Json.text(summary.path("resumedAs"))));
        }
        String next = start(RunRequest.resuming(run).withReread(reread));
        return new Done(back.startsWith("/runs/") ? "/runs/" + next : back + OUTCOME, "");
    }

    Done undo(String run, boolean isPreview) throws InterruptedException {
        RunRequest request = RunRequest.undoing(run);
        return new Done("/runs/" + new ConsoleRun(codemode, _ -> request).start(request.withDryRun(isPreview)), "");
    }

    private String start(RunRequest request) throws InterruptedException {
        return new ConsoleRun(codemode, RunRequest::resuming).start(request);
    }

    /** The run that the form's page showed, if starting afresh would repeat what it has done. */
    private Optional<RunFacts> halfDone(Input form) {
        return new RunViews(codemode)
                .latestOf(form)
                .filter(run -> run.isHalfDone() && run.isOwnedBy(codemode.user().name()));
    }
}
