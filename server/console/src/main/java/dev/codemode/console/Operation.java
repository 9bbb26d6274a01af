package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.JobOptions;
import dev.codemode.runtime.NotFoundException;
import dev.codemode.runtime.RunRequest;
import dev.codemode.runtime.Runs;
import dev.codemode.runtime.Snippets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What can be asked of a gateway beside calling a snippet, each with its REST route. The command line performs the same
 * ones, in its own process or on a server.
 */
public enum Operation {
    EVAL("POST /api/runs", "code arg resume session timeout_ms dry_run intent reread handle traceparent tracestate"),
    LIST_RUNS("GET /api/runs", "limit waiting state tool user snippet query since until before"),
    SHOW_RUN("GET /api/runs/{run}", ""),
    APPROVE("POST /api/runs/{run}/approve", "rest"),
    REJECT("POST /api/runs/{run}/reject", ""),
    PROMOTE("POST /api/runs/{run}/promote", "name"),

    LIST_SNIPPETS("GET /api/snippets", "query limit"),
    ADD_SNIPPET("POST /api/snippets", "source file name"),
    SHOW_SNIPPET("GET /api/snippets/{name}", "brief"),
    REMOVE_SNIPPET("DELETE /api/snippets/{name}", ""),
    SNIPPET_HISTORY("GET /api/snippets/{name}/history", ""),
    ROLL_BACK("POST /api/snippets/{name}/rollback", "version"),
    EXPORT("GET /api/library/files", "names"),
    PROBLEMS("GET /api/library/problems", ""),
    LIST_UNPUBLISHED("GET /api/review", ""),
    PUBLISH("POST /api/review/{name}/publish", "user version"),
    DECLINE("POST /api/review/{name}/decline", "user version"),

    LIST_JOBS("GET /api/jobs", "state limit query before"),
    SUBMIT_JOB("POST /api/jobs", "snippet arg delay_ms priority retries backoff_ms key"),
    SHOW_JOB("GET /api/jobs/{job}", ""),
    CANCEL_JOB("DELETE /api/jobs/{job}", ""),
    RETRY_JOB("POST /api/jobs/{job}/retry", ""),

    LIST_TRIGGERS("GET /api/triggers", ""),
    PAUSE_TRIGGER("POST /api/triggers/{name}/pause", ""),
    RESUME_TRIGGER("POST /api/triggers/{name}/resume", ""),
    FIRE_TRIGGER("POST /api/triggers/{name}/fire", "arg"),
    UNDO("POST /api/runs/{run}/undo", "dry_run timeout_ms handle traceparent tracestate"),
    RENAME_SNIPPET("POST /api/snippets/{name}/rename", "to"),
    LIST_TOOLS("GET /api/tools", "servers format gateway"),
    SEARCH_TOOLS("GET /api/tools/search", "query limit wait"),
    DECLARE_TOOLS("GET /api/tools/types", "servers"),
    CALL_TOOL("POST /api/tools/call", "tool arg session timeout_ms dry_run handle traceparent tracestate"),
    CANCEL_REQUEST("DELETE /api/requests/{handle}", ""),
    CANCEL_RUN("POST /api/runs/{run}/cancel", ""),
    LIST_SECRETS("GET /api/secrets", "missing"),
    SET_SECRET("PUT /api/secrets/{name}", "value"),
    REMOVE_SECRET("DELETE /api/secrets/{name}", ""),
    LIST_ACCOUNTS("GET /api/accounts", ""),
    DISCONNECT_ACCOUNT("DELETE /api/accounts/{server}", ""),
    AUDIT("GET /api/audit", "since until user after limit"),
    RESTORE("POST /api/review/{name}/restore", "user version");

    /** Stands for the parameter {@code handle}. A server of an earlier release ignores this, and would refuse that. */
    public static final String HANDLE_HEADER = "Codemode-Handle";

    private final String route;
    private final String parameters;

    Operation(String route, String parameters) {
        this.route = route;
        this.parameters = parameters;
    }

    public String method() {
        return route.substring(0, route.indexOf(' '));
    }

    /** With a parameter's name in braces where its value goes. */
    public String path() {
        return route.substring(route.indexOf(' ') + 1);
    }

    /** Throws {@link IllegalArgumentException} for what cannot be done. */
    public JsonNode perform(Codemode codemode, ObjectNode values) throws InterruptedException {
        Input input = new Input(values)
                .allowOnly(Stream.concat(Stream.of(parameters.split(" ", -1)), pathParameter().stream())
                        .filter(name -> !name.isEmpty())
                        .toList());
        Snippets snippets = codemode.snippets();
        return switch (this) {
            case EVAL -> codemode.run(request(values)).withMediaInline();
            case LIST_RUNS -> codemode.runs().find(input.runFilter(), input.limit());
            case SHOW_RUN -> codemode.runs().show(input.required("run"));
            case APPROVE ->
                input.flag("rest")
                        ? codemode.runs().approveRest(input.required("run"))
                        : codemode.runs().approve(input.required("run"));
            case REJECT -> codemode.runs().reject(input.required("run"));
            case UNDO ->
                codemode.run(input.applyTo(RunRequest.undoing(input.required("run"))))
                        .json();
            case CALL_TOOL ->
                codemode.run(input.applyTo(codemode.callOf(input.required("tool"))
                                .withArgument(input.value("arg").orElseGet(Json::object))))
                        .withMediaInline();
            case CANCEL_REQUEST ->
                Json.object().put("cancelled", codemode.runs().cancel(input.required("handle")));
            case CANCEL_RUN -> Json.object().put("cancelled", cancel(codemode.runs(), input.required("run")));
            case LIST_SECRETS ->
                input.flag("missing")
                        ? codemode.secrets().missing()
                        : codemode.secrets().list();
            case SET_SECRET -> codemode.secrets().set(input.required("name"), input.required("value"));
            case REMOVE_SECRET -> {
                codemode.secrets().remove(input.required("name"));
                yield Json.object().put("removed", input.required("name"));
            }
            case LIST_ACCOUNTS -> codemode.servers().accounts();
            case DISCONNECT_ACCOUNT -> {
                codemode.servers().logOut(input.required("server"));
                yield Json.object().put("disconnected", input.required("server"));
            }
            case AUDIT ->
                codemode.runs()
                        .audit(
                                input.time("since").orElse(Instant.EPOCH),
                                input.time("until").orElse(Instant.ofEpochMilli(Long.MAX_VALUE)),
                                input.text("user"),
                                input.text("after"),
                                input.integer("limit").orElse(1000));
            case LIST_TOOLS -> new CatalogueQuery(codemode, input).list();
            case SEARCH_TOOLS -> new CatalogueQuery(codemode, input).search();
            case DECLARE_TOOLS -> new CatalogueQuery(codemode, input).declare();
            case PROMOTE -> snippets.promote(input.required("run"), input.text("name"));
            case LIST_SNIPPETS ->
                array(
                        input.text("query").isPresent()
                                ? snippets.search(input.required("query"), input.limit())
                                : snippets.list());
            case ADD_SNIPPET ->
                snippets.add(input.text("file").orElse("the source"), input.required("source"), input.text("name"));
            case SHOW_SNIPPET ->
                input.flag("brief") ? snippets.describe(input.required("name")) : snippets.show(input.required("name"));
            case REMOVE_SNIPPET -> {
                snippets.remove(input.required("name"));
                yield Json.object().put("removed", input.required("name"));
            }
            case SNIPPET_HISTORY -> array(snippets.history(input.required("name")));
            case ROLL_BACK -> snippets.rollback(input.required("name"), input.integer("version"));
            case RENAME_SNIPPET -> snippets.rename(input.required("name"), input.required("to"));
            case EXPORT ->
                Json.mapper()
                        .valueToTree(snippets.export(input.text("names")
                                .map(names -> List.of(names.split(",", -1)))
                                .orElse(List.of())));
            case PROBLEMS ->
                array(snippets.problems().stream().map(Json::string).toList());
            case LIST_UNPUBLISHED -> array(codemode.review().list());
            case PUBLISH ->
                codemode.review().publish(input.required("name"), input.text("user"), input.integer("version"));
            case DECLINE -> {
                codemode.review().decline(input.required("name"), input.text("user"), input.integer("version"));
                yield Json.object().put("declined", input.required("name"));
            }
            case RESTORE ->
                codemode.review()
                        .restore(
                                input.required("name"),
                                input.text("user").orElse(""),
                                input.integer("version")
                                        .orElseThrow(() -> new IllegalArgumentException("version is missing")));
            case LIST_JOBS ->
                codemode.jobs()
                        .find(
                                input.given("state"),
                                input.textOrEmpty("query"),
                                input.textOrEmpty("before"),
                                input.limit());
            case SUBMIT_JOB ->
                codemode.jobs()
                        .submit(
                                input.required("snippet"),
                                input.value("arg").orElseGet(Json::object),
                                jobOptions(input),
                                input.text("key"));
            case SHOW_JOB -> codemode.jobs().show(input.required("job"));
            case CANCEL_JOB -> codemode.jobs().cancel(input.required("job"));
            case RETRY_JOB -> codemode.jobs().retry(input.required("job"));
            case LIST_TRIGGERS -> codemode.triggers().list();
            case PAUSE_TRIGGER, RESUME_TRIGGER ->
                codemode.triggers().setPaused(input.required("name"), this == PAUSE_TRIGGER);
            case FIRE_TRIGGER ->
                codemode.triggers()
                        .fire(input.required("name"), input.value("arg").orElseGet(Json::object));
        };
    }

    /** Whether its answer is the reply of a run. */
    public boolean makesRun() {
        return this == EVAL || this == UNDO || this == CALL_TOOL;
    }

    /** The request that {@link #EVAL} makes of its parameters. */
    public static RunRequest request(ObjectNode values) {
        Input input = new Input(values);
        RunRequest plain = input.text("resume")
                .map(run -> RunRequest.resuming(run).withCode(input.text("code").orElse("")))
                .orElseGet(() -> RunRequest.of(input.required("code")))
                .withIntent(input.text("intent").orElse(""))
                .withReread(input.flag("reread"));
        return input.applyTo(input.value("arg").map(plain::withArgument).orElse(plain));
    }

    /** The name that stands in braces in the path, if any does. */
    public Optional<String> pathParameter() {
        return Optional.of(route)
                .filter(_ -> route.contains("{"))
                .map(_ -> route.substring(route.indexOf('{') + 1, route.indexOf('}')));
    }

    /** The parameter that the path holds, or none; but nothing at all if it is not this operation's path. */
    Optional<Map<String, String>> match(String requested) {
        Matcher found =
                Pattern.compile(path().replaceFirst("\\{\\w+}", "([^/]+)")).matcher(requested);
        return found.matches()
                ? Optional.of(pathParameter()
                        .map(name -> Map.of(name, found.group(1)))
                        .orElse(Map.of()))
                : Optional.empty();
    }

    /** A background run whose process has died is not under way, but has to be kept from being carried on. */
    private static boolean cancel(Runs runs, String run) throws InterruptedException {
        try {
            return runs.stop(run) || runs.cancelInBackground(run);
        } catch (NotFoundException _) {
            // It is no background run of this user's. If it is no run at all, this says so.
            var _ = runs.summary(run);
            return false;
        }
    }

    private static JobOptions jobOptions(Input input) {
        JobOptions usual = JobOptions.DEFAULTS;
        return new JobOptions(
                input.integer("delay_ms").orElse(0),
                input.integer("priority").orElse(usual.priority()),
                input.integer("retries").orElse(usual.retries()),
                input.integer("backoff_ms").map(Long::valueOf).orElse(usual.backoffMs()));
    }

    private static JsonNode array(List<JsonNode> items) {
        return Json.array().addAll(items);
    }
}
