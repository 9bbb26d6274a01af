package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.sandbox.ErrorCode;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import tools.jackson.databind.JsonNode;

/** The answer to a run. It holds no configured secret, and is masked if masking is on. */
public final class Reply {
    /** An image or a sound from the result. In the result, {@code attachment} stands in for the data, from 1. */
    public record Media(String type, String mimeType, String base64) {
        public byte[] bytes() {
            return Base64.getMimeDecoder().decode(base64);
        }

        static List<Media> of(List<RunReply.Media> media) {
            return media.stream()
                    .map(item -> new Media(item.type(), item.mimeType(), item.base64()))
                    .toList();
        }
    }

    private final RunReply reply;

    Reply(RunReply reply) {
        this.reply = reply;
    }

    public boolean ok() {
        return reply.ok();
    }

    public String run() {
        return reply.run();
    }

    /** The whole result; a missing node if the run failed. */
    public JsonNode result() {
        return json().path("result");
    }

    /** Where the result is in {@code $results}. */
    public OptionalInt index() {
        return json().path("index").intValueOpt();
    }

    public Optional<ErrorCode> errorCode() {
        return reply.errorCode();
    }

    /** The snippet that this run became. */
    public Optional<String> promoted() {
        return reply.promoted();
    }

    /**
     * The result as an object of this class, such as a record. Throws {@link IllegalStateException} if the run failed.
     */
    public <T> T resultAs(Class<T> type) {
        if (!ok()) {
            throw new IllegalStateException("The run failed: " + json().path("error"));
        }
        return Json.mapper().treeToValue(result(), type);
    }

    /** The script, if a model wrote it. */
    public Optional<String> code() {
        return json().path("code").stringValueOpt();
    }

    public List<String> logs() {
        return json().path("logs").valueStream().map(Json::text).toList();
    }

    public List<String> warnings() {
        return reply.warnings();
    }

    public List<Media> media() {
        return Media.of(reply.media());
    }

    /** The whole reply, in the form that agents get it. */
    public JsonNode json() {
        return reply.json();
    }

    /** The reply as JSON text of at most this many characters, which says what had to be left out. */
    public String fittedTo(int maxChars) {
        return reply.fittedTo(maxChars);
    }

    /** The whole reply as one value, with any images and sounds under {@code media}. */
    public JsonNode withMediaInline() {
        return reply.withMediaInline();
    }

    /** The reverse of {@link #withMediaInline}. */
    public static Reply of(JsonNode whole) {
        return new Reply(RunReply.of(whole));
    }

    RunReply unwrapped() {
        return reply;
    }

    @Override
    public String toString() {
        return reply.toString();
    }
}
