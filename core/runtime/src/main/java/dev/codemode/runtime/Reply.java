package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.sandbox.ErrorCode;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import tools.jackson.core.type.TypeReference;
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

    /**
     * Why a run failed, or paused.
     *
     * @param hint what to do about it
     * @param line in the script as it was sent, counted from 1
     * @param data the structured part, such as a tool's own error; a missing node if there is none
     */
    public record Failure(ErrorCode code, String message, Optional<String> hint, OptionalInt line, JsonNode data) {}

    /**
     * A call that the script made, or was about to make.
     *
     * @param tool as scripts spell it, such as {@code shop.cancel_order}
     */
    public record Call(String tool, JsonNode arguments, State state) {
        /** Whether the call has reached its tool. */
        public enum State {
            /** It was sent and answered. */
            DONE,
            /** It was sent and never answered, so it may have taken effect. */
            UNKNOWN,
            /** It was not sent. */
            HELD
        }
    }

    private final RunReply reply;

    Reply(RunReply reply) {
        this.reply = reply;
    }

    /** Whether the script ran to its end. If not, {@link #error} says why. */
    public boolean ok() {
        return reply.ok();
    }

    /** The id of the run, by which it can be resumed, approved and looked up. */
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

    /** The code of the {@link #error}. */
    public Optional<ErrorCode> errorCode() {
        return reply.errorCode();
    }

    /** Nothing if the run succeeded. A run that waits for approval has {@link ErrorCode#APPROVAL_REQUIRED}. */
    public Optional<Failure> error() {
        JsonNode error = json().path("error");
        return errorCode()
                .map(code -> new Failure(
                        code,
                        Json.text(error.path("message")),
                        error.path("hint").stringValueOpt(),
                        error.path("line").intValueOpt(),
                        error.path("data")));
    }

    /**
     * After a failure or a pause, the writes that this run and the runs that it resumes have sent, with their arguments shortened. In a dry run, also those that were held back.
     */
    public List<Call> calls() {
        return callsUnder("calls");
    }

    /** After a success, how many writes the script made, by tool. Unmarked tools that plainly only read are left out. */
    public Map<String, Integer> writes() {
        Map<String, Integer> counts = new LinkedHashMap<>();
        json().path("writes").forEachEntry((tool, count) -> counts.put(tool, count.intValue()));
        return counts;
    }

    /** The calls that wait for {@link Runs#approve} or {@link Runs#reject}. */
    public List<Call> pending() {
        return callsUnder("pending");
    }

    /** The snippet that this run became. */
    public Optional<String> promoted() {
        return reply.promoted();
    }

    /**
     * The result as an object of this class, such as a record. Throws {@link IllegalStateException} if the run failed.
     */
    public <T> T resultAs(Class<T> type) {
        return Json.mapper().treeToValue(resultOfSuccess(), type);
    }

    /** Like {@link #resultAs(Class)}, for a generic type: {@code resultAs(new TypeReference<List<Order>>() {})}. */
    public <T> T resultAs(TypeReference<T> type) {
        return Json.mapper().treeToValue(resultOfSuccess(), type);
    }

    /** The script, if a model wrote it. */
    public Optional<String> code() {
        return json().path("code").stringValueOpt();
    }

    /** The lines that the script wrote to its console. */
    public List<String> logs() {
        return reply.logs();
    }

    /** What the caller should know, though it did not stop the run. */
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

    private JsonNode resultOfSuccess() {
        if (!ok()) {
            throw new IllegalStateException("The run failed: " + json().path("error"));
        }
        return result();
    }

    private List<Call> callsUnder(String field) {
        return json().path(field)
                .valueStream()
                .map(call -> new Call(
                        Json.text(call.path("tool")),
                        call.path("args"),
                        Call.State.valueOf(Json.text(call.path("state")).toUpperCase(Locale.ROOT))))
                .toList();
    }
}
