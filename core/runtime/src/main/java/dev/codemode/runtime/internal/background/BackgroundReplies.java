package dev.codemode.runtime.internal.background;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.sandbox.Limit;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The replies of background runs: the one that says that a run goes on, and the stored form of the last. */
record BackgroundReplies(int outputChars) {
    /** The agent reads the log again each time that it asks. */
    private static final int MAX_RUNNING_CHARS = 4000;

    /** Left free for the name of the session, which a caller from another one is told. */
    private static final int SESSION_CHARS = 120;

    private record Stored(ObjectNode json, List<RunReply.Media> media, List<RunReply.Link> links) {}

    RunReply running(String id, List<String> logs) {
        ObjectNode json = Json.object()
                .put("ok", false)
                .put("run", id)
                .put("running", true)
                .put(
                        "hint",
                        "It goes on. To wait for its result, send resume: \"%s\" with wait_ms and no code. To stop it, add cancel: true."
                                .formatted(id));
        int room = Math.min(MAX_RUNNING_CHARS, outputChars - SESSION_CHARS)
                - Json.write(json).length()
                - ",\"logs\":[]".length();
        for (String line : logs.reversed()) {
            room -= Json.quote(line).length() + 1;
            if (room < 0) {
                break;
            }
            json.withArrayProperty("logs").insert(0, line);
        }
        return new RunReply(json, List.of(), List.of());
    }

    /** Only what an agent is shown. The whole result is in {@code $results}. */
    String write(RunReply reply) {
        JsonNode fitted = Json.parse(reply.fittedTo(Math.max(Limit.OUTPUT_CHARS.min(), outputChars - SESSION_CHARS)));
        return Json.write(new Stored(fitted.asObject(), reply.media(), reply.links()));
    }

    RunReply read(String text) {
        Stored stored = Json.mapper().readValue(text, Stored.class);
        return new RunReply(stored.json(), stored.media(), stored.links());
    }
}
