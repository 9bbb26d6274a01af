package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.internal.CommandHints;
import dev.codemode.runtime.internal.calls.ListedCall;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.sandbox.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Puts a reply together. Everything that came from a script or a tool is cleaned on its way in. */
public final class ReplyWriter {
    private static final Set<String> MEDIA_TYPES = Set.of("image", "audio");
    private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]++={0,2}");
    private static final Pattern MIME_TYPE = Pattern.compile("[\\w.+-]{1,40}/[\\w.+-]{1,80}(;[ -~]{1,80})?");

    private static final int SENT_ARGUMENT_CHARS = 300;

    private static final int MAX_LINKS = 20;

    private final Redactor redactor;
    private final CommandHints hints;
    private final List<RunReply.Link> links = new ArrayList<>();
    private final ObjectNode json = Json.object();
    private final List<RunReply.Media> media = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    ReplyWriter(Redactor redactor, CommandHints hints, String run) {
        this.hints = hints;
        this.redactor = redactor;
        json.put("ok", false).put("run", run);
    }

    /** The reply to a request that failed before a run of it could say more. */
    public static RunReply refusal(Redactor redactor, String run, Failure failure) {
        return new ReplyWriter(redactor, CommandHints.NONE, run).error(failure).build();
    }

    public void warn(String warning) {
        warnings.add(hints.complete(warning));
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    ReplyWriter result(JsonNode result, OptionalInt index, Map<String, ServerName> serversByLink) {
        detachMedia(result);
        json.put("ok", true).set("result", redactor.clean(result));
        collectLinks(json.path("result"), serversByLink);
        index.ifPresent(position -> json.put("index", position));
        return this;
    }

    ReplyWriter error(Failure failure) {
        ObjectNode error = json.putObject("error").put("code", failure.code().name());
        error.set("message", redactor.clean(Json.string(failure.message())));
        if (!failure.hint().isEmpty()) {
            error.set("hint", redactor.clean(Json.string(hints.complete(failure.hint()))));
        }
        if (failure.line() > 0) {
            error.put("line", failure.line());
        }
        if (!failure.dataJson().isEmpty()) {
            error.set("data", redactor.clean(Json.parse(failure.dataJson())));
        }
        return this;
    }

    public void promoted(String snippet) {
        json.put("promoted", snippet);
    }

    /** Adds the script's log, and the warnings so far. */
    ReplyWriter remarks(List<String> logs) {
        return lines("logs", logs).lines("warnings", warnings);
    }

    /** The journal has the whole arguments, and what is sent already need only be recognised. */
    ReplyWriter sent(List<ListedCall> writes) {
        return list("calls", writes, SENT_ARGUMENT_CHARS);
    }

    ReplyWriter held(String field, List<ListedCall> calls) {
        return list(field, calls, Integer.MAX_VALUE - 1);
    }

    void writes(String tool, int count) {
        json.withObjectProperty("writes").put(tool, count);
    }

    RunReply build() {
        return new RunReply(json, media, links);
    }

    private ReplyWriter list(String field, List<ListedCall> calls, int argumentChars) {
        for (ListedCall call : calls) {
            ObjectNode entry = json.withArrayProperty(field)
                    .addObject()
                    .put("tool", call.tool())
                    .set("args", JsonCutter.cut(redactor.clean(call.arguments()), argumentChars))
                    .put("state", call.state());
            if (!call.name().isEmpty()) {
                entry.put("name", call.name());
            }
        }
        return this;
    }

    private ReplyWriter lines(String field, List<String> lines) {
        if (!lines.isEmpty()) {
            ArrayNode array = Json.array();
            lines.forEach(array::add);
            json.set(field, redactor.clean(array));
        }
        return this;
    }

    private void detachMedia(JsonNode value) {
        if (value instanceof ObjectNode block && isMedia(block)) {
            media.add(new RunReply.Media(
                    block.path("type").stringValue(),
                    block.path("mimeType").stringValue(),
                    block.remove("data").stringValue()));
            block.put("attachment", media.size());
        } else {
            value.forEach(this::detachMedia);
        }
    }

    private void collectLinks(JsonNode value, Map<String, ServerName> serversByLink) {
        String uri = Json.text(value.path("uri"));
        if (Json.text(value.path("type")).equals("resource_link") && uri.matches("[A-Za-z][\\w+.-]*+:.*")) {
            if (links.size() < MAX_LINKS) {
                links.add(new RunReply.Link(value, Optional.ofNullable(serversByLink.get(uri))));
            }
        } else {
            value.forEach(member -> collectLinks(member, serversByLink));
        }
    }

    /** A client rejects the whole reply for one malformed block, so a doubtful one stays in the text. */
    private static boolean isMedia(ObjectNode block) {
        String data = Json.text(block.path("data"));
        return MEDIA_TYPES.contains(Json.text(block.path("type")))
                && MIME_TYPE.matcher(Json.text(block.path("mimeType"))).matches()
                && data.length() % 4 == 0
                && BASE64.matcher(data).matches();
    }
}
