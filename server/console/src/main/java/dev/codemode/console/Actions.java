package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.console.internal.Words;
import dev.codemode.http.HttpProblem;
import dev.codemode.runtime.Codemode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Does what the console's forms ask, and says in words what was done.
 *
 * @param back the page that the form was on
 */
record Actions(Codemode codemode, String back) {

    Done perform(String path, Map<String, String> form) throws InterruptedException {
        Input input = Input.of(form);
        RunActions runs = new RunActions(codemode, back);
        if (path.startsWith("/snippets/")) {
            return runs.callSnippet(path.substring("/snippets/".length()), form);
        }
        return switch (path) {
            case "/try" -> runs.tryScript(form);
            case "/do/RESUME" -> runs.resume(input.required("run"), input.flag("reread"));
            case "/do/UNDO" -> runs.undo(input.required("run"), input.flag("dry_run"));
            case "/servers" -> test(input.given("name").stream().toList());
            default ->
                perform(
                        Stream.of(Operation.values())
                                .filter(known -> path.equals("/do/" + known))
                                .findFirst()
                                .orElseThrow(HttpProblem::noSuchPath),
                        input);
        };
    }

    /** These are what a button can do. Anything else needs a token. */
    private Done perform(Operation operation, Input input) throws InterruptedException {
        String name = input.textOrEmpty("name");
        return switch (operation) {
            case APPROVE, REJECT -> decided(input, operation.perform(codemode, input.values()));
            case CANCEL_RUN ->
                new Done(
                        back,
                        operation
                                        .perform(codemode, input.values())
                                        .path("cancelled")
                                        .booleanValue()
                                ? "The run is being stopped. The writes that it has made stay made."
                                : "The run had ended already.");
            case PROMOTE -> {
                String saved =
                        Json.text(operation.perform(codemode, input.values()).path("name"));
                yield new Done("/snippets/" + Show.encoded(saved), "Saved as the snippet " + saved + ".");
            }
            case DECLINE -> {
                String notice = after(operation, input, "Removed " + name + ".").notice();
                yield new Done(
                        back,
                        notice,
                        input.given("version")
                                .map(version -> Map.of(
                                        "name", name, "user", input.text("user").orElse(""), "version", version))
                                .orElse(Map.of()));
            }
            case RESTORE -> after(operation, input, "Brought " + name + " back.");
            case PUBLISH -> after(operation, input, "Published " + name + ". Everybody has it now.");
            case ROLL_BACK -> after(operation, input, "Saved that version of " + name + " as the newest.");
            case CANCEL_JOB -> after(operation, input, "Cancelled the job. The writes that it has made stay made.");
            case RETRY_JOB -> after(operation, input, "Queued the job again. It repeats no write.");
            case PAUSE_TRIGGER -> after(operation, input, "Paused " + name + ".");
            case RESUME_TRIGGER -> after(operation, input, "Resumed " + name + ".");
            case FIRE_TRIGGER -> after(operation, input, "Queued a job of " + name + ".");
            case SET_SECRET -> after(operation, input, "Stored " + name + ".");
            case REMOVE_SECRET -> after(operation, input, "Removed " + name + ".");
            case DISCONNECT_ACCOUNT -> after(operation, input, "Disconnected " + input.textOrEmpty("server") + ".");
            default -> throw HttpProblem.noSuchPath();
        };
    }

    private Done after(Operation operation, Input input, String notice) throws InterruptedException {
        var _ = operation.perform(codemode, input.values());
        return new Done(back, notice);
    }

    /** It goes by the journal, since somebody else may have said the same first. */
    private Done decided(Input input, JsonNode calls) {
        JsonNode run = codemode.runs().summary(input.required("run"));
        String person = Json.text(run.path("decidedBy"));
        boolean isOwn =
                codemode.user().isLocal() || person.equals(codemode.user().name());
        return new Done(
                back,
                "%s %s %s for %s.%s"
                        .formatted(
                                isOwn ? "You" : person + " had already",
                                Json.text(run.path("decision")),
                                Words.calls(calls.valueStream().toList()),
                                input.required("run"),
                                input.flag("rest") ? " Those tools are allowed for the rest of the run." : ""));
    }

    private Done test(List<String> names) throws InterruptedException {
        if (!codemode.user().isAdmin()) {
            throw new HttpProblem(403, "Only an admin can test the servers");
        }
        Map<String, List<String>> byStatus = codemode.servers()
                .test(names)
                .valueStream()
                .collect(Collectors.groupingBy(
                        test -> Json.text(test.path("status")),
                        Collectors.mapping(test -> Json.text(test.path("name")), Collectors.toList())));
        List<String> down = byStatus.getOrDefault("failed", List.of());
        return new Done(
                "/servers",
                Words.count(byStatus.getOrDefault("ok", List.of()).size(), "server") + " answered."
                        + (down.isEmpty() ? "" : " Down: " + String.join(", ", down) + "."));
    }
}
