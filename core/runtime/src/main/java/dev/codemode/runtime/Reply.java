package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The answer to a run. It holds no configured secret, and is masked if masking is on. */
public final class Reply {
    /** An image or a sound from the result. In the result, {@code attachment} stands in for the data, from 1. */
    public record Media(String type, String mimeType, String base64) {
        public byte[] bytes() {
            return Base64.getMimeDecoder().decode(base64);
        }
    }

    private final ObjectNode json;
    private final List<Media> media;

    Reply(ObjectNode json, List<Media> media) {
        this.json = json;
        this.media = List.copyOf(media);
    }

    public boolean ok() {
        return json.path("ok").booleanValue();
    }

    public String run() {
        return json.path("run").stringValue();
    }

    /** The whole result; a missing node if the run failed. */
    public JsonNode result() {
        return json.path("result");
    }

    /** Where the result is in {@code $results}. */
    public OptionalInt index() {
        return json.path("index").intValueOpt();
    }

    public Optional<ErrorCode> errorCode() {
        return json.at("/error/code").stringValueOpt().map(ErrorCode::valueOf);
    }

    /** The snippet that this run became. */
    public Optional<String> promoted() {
        return json.path("promoted").stringValueOpt();
    }

    /**
     * The result as an object of this class, such as a record. Throws {@link IllegalStateException} if the run failed.
     */
    public <T> T resultAs(Class<T> type) {
        if (!ok()) {
            throw new IllegalStateException("The run failed: " + json.path("error"));
        }
        return Json.mapper().treeToValue(result(), type);
    }

    /** The script, if a model wrote it. */
    public Optional<String> code() {
        return json.path("code").stringValueOpt();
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
    public static Reply of(JsonNode whole) {
        return new Reply(
                Json.object().setAll(whole.asObject()).without("media"),
                whole.path("media")
                        .valueStream()
                        .map(item -> new Media(
                                Json.text(item.path("type")),
                                Json.text(item.path("mimeType")),
                                Json.text(item.path("data"))))
                        .toList());
    }

    Reply with(String field, String text) {
        return new Reply(Json.object().setAll(json).put(field, text), media);
    }

    Reply withWarning(String warning) {
        ObjectNode changed = Json.object().setAll(json);
        Stream.concat(warnings().stream(), Stream.of(warning)).forEach(changed.putArray("warnings")::add);
        return new Reply(changed, media);
    }

    @Override
    public String toString() {
        return Json.write(json);
    }
}
