package dev.codemode.runtime.internal.undo;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.calls.CallResolver;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.UndoRecords;
import dev.codemode.runtime.internal.journal.UndoRecords.Before;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tools.ToolResolver;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.Host;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Works out, from the journal and the recipes, what is still to be done about each write. It calls no tool. */
public record UndoPlanner(
        Recipes recipes,
        RecipeRunner runner,
        CallRecords calls,
        UndoRecords records,
        CallResolver resolver,
        ToolDirectory directory,
        Redactor redactor,
        Limits limits) {
    private static final String SCRIPT = Text.resource(UndoPlanner.class, "reverse.js");

    /** The whole of an argument is in the journal. */
    private static final int SHOWN_ARGUMENT_CHARS = 200;

    private sealed interface Step {
        /** The write changed nothing, or an earlier undo has reversed it. */
        record AsBefore() implements Step {}

        record Left(String reason, String message) implements Step {}

        /** @param details as undo.js wants them */
        record Reversal(String server, String recipes, ObjectNode details) implements Step {}
    }

    /** The argument of undo.js, for these writes of a chain. */
    JsonNode plan(String chain, List<PastCall> writes, SentReversals sent) throws InterruptedException {
        ObjectNode plan = Json.object().put("undoes", chain);
        ObjectNode sources = plan.putObject("recipes");
        ArrayNode steps = plan.putArray("steps");
        int asBefore = 0;
        // The other half is for the recipes, and for the writes that are only listed.
        int room = limits.get(Limit.ARGUMENT_CHARS) / 2;
        long used = 0;
        for (PastCall write : writes.reversed()) {
            JsonNode arguments = calls.arguments(write);
            ObjectNode entry = Json.object().set("shown", shown(write, arguments));
            switch (stepFor(write, arguments, writes, sent)) {
                case Step.AsBefore _ -> asBefore++;
                case Step.Left left -> steps.add(with(entry, left));
                case Step.Reversal(String server, String source, ObjectNode details) -> {
                    int chars = Json.write(details).length();
                    used += chars > room ? 0 : chars;
                    if (chars > room || used > room) {
                        steps.add(with(entry, tooLarge(chars > room)));
                    } else {
                        sources.put(server, source);
                        steps.add(entry.set("reversal", details));
                    }
                }
            }
        }
        return plan.put("asBefore", asBefore);
    }

    private Step stepFor(PastCall write, JsonNode arguments, List<PastCall> writes, SentReversals sent)
            throws InterruptedException {
        Optional<PastCall> answered = answered(write, writes);
        if (answered.isEmpty()) {
            return new Step.Left("unknown", "it was sent and never answered, so it may or may not have taken effect");
        }
        Optional<String> server = serverOf(write);
        if (server.isEmpty() || !recipes.existFor(server.get())) {
            return new Step.Left(
                    "no_recipe", server.isEmpty() ? "its server is gone" : "its server has no undo setting");
        }
        try {
            NamedTool tool = new ToolResolver(directory)
                    .resolve(
                            server.get(),
                            write.exactTool().substring(server.get().length() + 1));
            ObjectNode details = Json.object().set("args", arguments).set("result", resultOf(answered.get(), tool));
            return reversal(write, tool, details, sent);
        } catch (Refusal e) {
            return new Step.Left("failed", e.failure().message());
        } catch (RecipeException e) {
            return new Step.Left("failed", "its recipe failed: " + e.getMessage());
        } catch (TimeoutException _) {
            return new Step.Left("failed", "its recipe took too long");
        }
    }

    private Step reversal(PastCall write, NamedTool tool, ObjectNode details, SentReversals sent)
            throws RecipeException, TimeoutException, Refusal, InterruptedException {
        String server = tool.server().exact();
        String source = recipes.of(server);
        ObjectNode request =
                Json.object().put("recipes", source).put("tool", tool.tool().name());
        switch (records.before(write).orElse(new Before.Unread("there was no recipe for it at the time"))) {
            case Before.Read(JsonNode state) -> details.set("before", state);
            case Before.Unread(String problem) -> request.put("unread", "nothing was read beforehand: " + problem);
        }
        JsonNode answer = runner.run(SCRIPT, request.set("write", details), Host.NONE);
        if (answer.has("reason")) {
            return new Step.Left(Json.text(answer.path("reason")), Json.text(answer.path("message")));
        }

        List<JsonNode> all = answer.path("calls").valueStream().toList();
        int made = 0;
        while (made < all.size() && sent.takeMade(write, digestOf(server, all.get(made)))) {
            made++;
        }
        if (made == all.size()) {
            return new Step.AsBefore();
        }
        if (!Json.isTrue(answer.path("checks")) && sent.isUnanswered(write, digestOf(server, all.get(made)))) {
            return new Step.Left("unknown", "an earlier undo sent a call to reverse it, and got no answer");
        }
        ObjectNode reversal =
                Json.object().put("server", server).put("tool", tool.tool().name());
        reversal.set("write", details.put("sent", made)).putArray("calls").addAll(all.subList(made, all.size()));
        return new Step.Reversal(server, source, reversal);
    }

    /** A write that was never answered has taken effect all the same if it was safely repeated. */
    private static Optional<PastCall> answered(PastCall write, List<PastCall> writes) {
        return write.state() == CallState.DONE
                ? Optional.of(write)
                : writes.stream()
                        .filter(other -> other.id() > write.id()
                                && other.state() == CallState.DONE
                                && other.digest().equals(write.digest()))
                        .findFirst();
    }

    private Optional<String> serverOf(PastCall write) {
        return directory.names().stream()
                .map(ServerName::exact)
                .filter(name -> write.exactTool().startsWith(name + "."))
                .max(Comparator.comparingInt(String::length));
    }

    /** Null if the result was too large to be kept. */
    private JsonNode resultOf(PastCall write, NamedTool tool) {
        return Json.parse(
                calls.ending(write) instanceof CallRecords.Ending.Answered(ToolResult result)
                        ? result.valueJson(tool.tool())
                        : "null");
    }

    private String digestOf(String server, JsonNode call) throws Refusal, InterruptedException {
        Call spelt = new Call("", server, Json.text(call.path("tool")), false, Json.write(call.path("args")), 0);
        return resolver.resolve(spelt, _ -> 1).digest();
    }

    private JsonNode shown(PastCall write, JsonNode arguments) {
        return Json.object()
                .put("tool", write.tool())
                .set("args", JsonCutter.cut(redactor.clean(arguments), SHOWN_ARGUMENT_CHARS));
    }

    private static ObjectNode with(ObjectNode entry, Step.Left left) {
        return entry.set("left", Json.object().put("reason", left.reason()).put("message", left.message()));
    }

    private static Step.Left tooLarge(boolean byItself) {
        return new Step.Left(
                "failed",
                byItself
                        ? "it is too large for limits.argumentChars"
                        : "there was no room for it in this undo (limits.argumentChars); undo again");
    }
}
