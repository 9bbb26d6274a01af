package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ServerName;
import dev.codemode.sandbox.ErrorCode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The answer to a run. It holds no configured secret, and is masked if masking is on. */
public final class RunReply {
    /** An image or a sound from the result. In the result, {@code attachment} stands in for the data, from 1. */
    public record Media(String type, String mimeType, String base64) {}

    /** A {@code resource_link} in the result, with its server if one of this run's calls gave it. */
    public record Link(JsonNode block, Optional<ServerName> server) {}

    private final ObjectNode json;
    private final List<Media> media;
    private final List<Link> links;

    public RunReply(ObjectNode json, List<Media> media, List<Link> links) {
        this.links = List.copyOf(links);
        this.json = json;
        this.media = List.copyOf(media);
    }

    public boolean ok() {
        return json.path("ok").booleanValue();
    }

    /** Whether the run goes on, so that this has neither a result nor an error. */
    public boolean isRunning() {
        return json.has("running");
    }

    public String run() {
        return json.path("run").stringValue();
    }

    public Optional<ErrorCode> errorCode() {
        return json.at("/error/code").stringValueOpt().map(ErrorCode::valueOf);
    }

    /** The snippet that this run became. */
    public Optional<String> promoted() {
        return json.path("promoted").stringValueOpt();
    }

    public List<String> logs() {
        return json.path("logs").valueStream().map(Json::text).toList();
    }

    public List<String> warnings() {
        return json.path("warnings").valueStream().map(Json::text).toList();
    }

    public List<Media> media() {
        return media;
    }

    public List<Link> links() {
        return links;
    }

    /** The result as the script returned it, with its images and sounds in their places. */
    public JsonNode resultWithMedia() {
        JsonNode result = json.path("result").deepCopy();
        for (JsonNode block : result.findParents("attachment")) {
            int number = block.path("attachment").asInt(0);
            if (block.has("mimeType") && number >= 1 && number <= media.size()) {
                block.asObject().put("data", media.get(number - 1).base64()).remove("attachment");
            }
        }
        return result;
    }

    /** The whole reply, in the form that agents get it. */
    public JsonNode json() {
        return json;
    }

    /** The reply as JSON text of at most this many characters, which says what had to be left out. */
    public String fittedTo(int maxChars) {
        return ReplyFitter.fit(json, maxChars);
    }

    /** The whole reply as one value, with any images and sounds under {@code media}. */
    public JsonNode withMediaInline() {
        ObjectNode whole = Json.object().setAll(json);
        media.forEach(item -> whole.withArrayProperty("media")
                .addObject()
                .put("type", item.type())
                .put("mimeType", item.mimeType())
                .put("data", item.base64()));
        return whole;
    }

    /** The reverse of {@link #withMediaInline}. */
    public static RunReply of(JsonNode whole) {
        return new RunReply(
                Json.object().setAll(whole.asObject()).without("media"),
                whole.path("media")
                        .valueStream()
                        .map(item -> new Media(
                                Json.text(item.path("type")),
                                Json.text(item.path("mimeType")),
                                Json.text(item.path("data"))))
                        .toList(),
                List.of());
    }

    public RunReply with(String field, String text) {
        return new RunReply(Json.object().setAll(json).put(field, text), media, links);
    }

    public RunReply withWarning(String warning) {
        ObjectNode changed = Json.object().setAll(json);
        Stream.concat(warnings().stream(), Stream.of(warning)).forEach(changed.putArray("warnings")::add);
        return new RunReply(changed, media, links);
    }

    @Override
    public String toString() {
        return Json.write(json);
    }
}
