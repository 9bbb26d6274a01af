package dev.codemode.mcp;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.internal.Trace;
import dev.codemode.protocol.Rpc;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * The client at the other end of a connection, as one of its requests presents it.
 *
 * @param meta that of the request, with its token for progress and its trace
 */
record RemoteClient(String id, JsonNode capabilities, Asker asker, JsonNode meta, MessageSink sink) implements Client {
    /** How long a question may go unanswered. */
    static final Duration ANSWER_TIMEOUT = Duration.ofMinutes(10);

    /** Gets a question to the client, in the way of its revision. */
    interface Asker {
        Asker NONE = (_, _) -> CompletableFuture.failedFuture(new SourceException(
                SourceException.Kind.REFUSED, "the client can be asked only during one of its calls"));

        /** Cancelling the future withdraws the question. */
        CompletableFuture<JsonNode> ask(String method, JsonNode params);
    }

    /** For the time between requests. */
    RemoteClient(String id, JsonNode capabilities, Asker asker) {
        this(id, capabilities, asker, MissingNode.getInstance(), _ -> {});
    }

    @Override
    public JsonNode ask(Ability ability, JsonNode params) throws InterruptedException {
        CompletableFuture<JsonNode> answer = asker.ask(ability.method(), params);
        try {
            return answer.get(ANSWER_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw SourceException.from(e);
        } catch (TimeoutException _) {
            throw new SourceException(
                    SourceException.Kind.REFUSED,
                    "the client did not answer within " + ANSWER_TIMEOUT.toMinutes() + " minutes");
        } finally {
            answer.cancel(false);
        }
    }

    RemoteClient through(Asker other) {
        return new RemoteClient(id, capabilities, other, meta, sink);
    }

    @Override
    public void onRun(String run) {
        sink.onRun(run);
    }

    @Override
    public boolean wantsProgress() {
        return meta.has("progressToken");
    }

    @Override
    public <T> Optional<T> detail(Class<T> type) {
        return type == Trace.class
                ? Optional.of(type.cast(Trace.of(name -> meta.path(name).stringValueOpt())))
                : Optional.empty();
    }

    @Override
    public void progress(JsonNode report) {
        sink.send(Rpc.notification(
                Rpc.PROGRESS, report.asObject().deepCopy().set("progressToken", meta.path("progressToken"))));
    }
}
