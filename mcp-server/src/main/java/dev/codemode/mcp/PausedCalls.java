package dev.codemode.mcp;

import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.Peers;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The modern calls that wait for their client's answers, by their {@code requestState}. A state is good for one request,
 * which is passed on to the node that has the call.
 */
final class PausedCalls {
    private static final Duration PEER_PATIENCE = Duration.ofSeconds(5);
    private static final Executor WHEN_EXPIRED =
            CompletableFuture.delayedExecutor(2 * RemoteClient.ANSWER_TIMEOUT.toMinutes(), TimeUnit.MINUTES);

    private record Paused(MultiRoundTripCall call, Peers.Listening listening) {}

    private final Peers peers;
    private final Map<String, Paused> byState = new ConcurrentHashMap<>();

    PausedCalls(Peers peers) {
        this.peers = peers;
    }

    /** Gives a result that has questions the state with which to answer them. */
    ObjectNode keep(MultiRoundTripCall call, ObjectNode result) {
        if (!result.has("inputRequests")) {
            return result;
        }
        String state = UUID.randomUUID().toString();
        byState.put(state, new Paused(call, peers.listen(addressOf(state), params -> answerPeer(state, params))));
        WHEN_EXPIRED.execute(() -> Optional.ofNullable(byState.remove(state))
                .ifPresent(paused -> paused.listening().close()));
        return result.put("requestState", state);
    }

    /** A state that is unknown must not start the call anew, since its writes were made. */
    ObjectNode resume(String state, JsonNode params, MessageSink sink) throws InterruptedException {
        return byState.containsKey(state)
                ? resumeHere(state, params, sink)
                : Rpc.resultOf(peers.ask(addressOf(state), params, PEER_PATIENCE)
                                .orElseThrow(PausedCalls::unknown))
                        .asObject();
    }

    private ObjectNode resumeHere(String state, JsonNode params, MessageSink sink) throws InterruptedException {
        Paused paused = byState.get(state);
        if (paused == null || !paused.call().isFor(params) || !byState.remove(state, paused)) {
            throw unknown();
        }
        paused.listening().close();
        return keep(paused.call(), paused.call().serveRequest(params, sink, Optional.empty()));
    }

    private JsonNode answerPeer(String state, JsonNode params) throws InterruptedException {
        try {
            return Rpc.result(NullNode.getInstance(), resumeHere(state, params, _ -> {}));
        } catch (RuntimeException e) {
            if ((e instanceof CompletionException ? e.getCause() : e) instanceof RpcException refusal) {
                return Rpc.error(NullNode.getInstance(), refusal);
            }
            throw e;
        }
    }

    private static String addressOf(String state) {
        return "state " + state;
    }

    private static RpcException unknown() {
        return new RpcException(
                RpcException.INVALID_PARAMS,
                "The requestState is used up, expired, or not of this call. `codemode runs list` shows what became of it.");
    }
}
