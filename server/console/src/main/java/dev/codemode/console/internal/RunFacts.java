package dev.codemode.console.internal;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What follows from the journal's report of a run: how it stands, and what can be done with it. */
public record RunFacts(JsonNode run) {

    public String id() {
        return Json.text(run.path("run"));
    }

    /** A paused run is named by what has become of it. */
    public String state() {
        String state = Json.text(run.path("state"));
        if (!state.equals("paused")) {
            return errorCode().equals("CANCELLED") ? "cancelled" : state;
        }
        return run.has("waiting") ? "waiting" : run.path("decision").asString(run.has("resumedAs") ? "resumed" : state);
    }

    public String errorCode() {
        return Json.text(run.at("/error/code"));
    }

    /** A pause is no failure, and is shown by its calls. */
    public boolean hasFailed() {
        return run.has("error") && !Json.text(run.path("state")).equals("paused");
    }

    public boolean isRunning() {
        return state().equals("running");
    }

    /** The last of its chain. */
    public RunFacts latest() {
        return new RunFacts(run.path("chain").path(run.path("chain").size() - 1));
    }

    /** Whether it ran to its end, and held nothing back. */
    public boolean isFinished() {
        return state().equals("ok") && !(run.has("dryRun") && run.has("approvals"));
    }

    /** The requests that it ended with, or that a person was asked on the way. */
    public List<JsonNode> requests() {
        return run.path("approvals")
                .valueStream()
                .filter(request -> !run.has("waiting")
                        || Json.text(request.path("decision")).equals("undecided"))
                .toList();
    }

    public List<JsonNode> requestedCalls() {
        return requests().stream()
                .flatMap(request -> request.path("calls").valueStream())
                .toList();
    }

    public long writesSent() {
        return run.path("writesSent").asLong(0);
    }

    public boolean isOwnedBy(String user) {
        return Json.text(run.path("user")).equals(user);
    }

    /** A job's run is carried on by its job, and an undo by undoing again. */
    public boolean canResume() {
        return !isRunning()
                && !isFinished()
                && !run.has("waiting")
                && !run.has("resumedAs")
                && !run.has("job")
                && !run.has("undoes");
    }

    /** Whether running its script anew would repeat a write, or ask for one a second time. */
    public boolean isHalfDone() {
        return !isFinished()
                && (writesSent() > 0 || run.has("waiting") || isRunning())
                && !run.has("job")
                && !run.has("undoes");
    }

    public List<String> lines() {
        return Json.text(run.path("code")).lines().map(Text::harmless).toList();
    }

    /** For each line, the positions in the timeline of its calls, by tool. */
    public Map<Integer, Map<String, List<Integer>>> callsByLine() {
        JsonNode calls = run.path("calls");
        return IntStream.range(0, calls.size())
                .filter(i -> !Json.text(calls.path(i).path("state")).equals("checked"))
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> calls.path(i).path("line").asInt(0),
                        Collectors.groupingBy(
                                i -> Text.harmless(Json.text(calls.path(i).path("tool"))),
                                LinkedHashMap::new,
                                Collectors.toList())));
    }

    public static String stateOfCall(JsonNode call) {
        String decision = Json.text(call.path("decision")).replace("used", "approved");
        return call.has("inFlight") ? "in flight" : decision.isEmpty() ? Json.text(call.path("state")) : decision;
    }

    /** The arguments of a held call, without the text that its difference shows anyway. */
    public static JsonNode argumentsBesideChange(JsonNode call) {
        JsonNode after = call.at("/change/after");
        if (!Json.text(after).contains("\n") || !call.path("args").isObject()) {
            return call.path("args");
        }
        ObjectNode arguments = Json.object();
        call.path("args")
                .forEachEntry((key, value) ->
                        arguments.set(key, value.equals(after) ? Json.string("‹see the change below›") : value));
        return arguments;
    }
}
