package dev.codemode.connectors.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.protocol.Meta;
import dev.codemode.protocol.Revisions;
import dev.codemode.protocol.RpcException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Finds out which revision a server speaks, and what it offers. */
record Handshake(RpcChannel channel, Bounds bounds) {
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(5);

    /** What the server says about itself. */
    record ServerInfo(JsonNode capabilities, String instructions) {
        static ServerInfo in(JsonNode result) {
            return new ServerInfo(result.path("capabilities"), Json.text(result.path("instructions")));
        }
    }

    /**
     * Over HTTP the modern revision is tried first, which costs a classic server nothing. A classic process may exit
     * on anything but {@code initialize}, so there the order is the other way round.
     *
     * @param pinned the one revision to try, or empty
     */
    ServerInfo perform(String pinned) throws InterruptedException {
        if (pinned.equals(Revisions.MODERN)) {
            return discover(bounds.forSetup(), true).orElseThrow(() -> unsupported("it does not speak " + pinned));
        }
        if (!pinned.isEmpty()) {
            return initialize(pinned);
        }
        if (!channel.transport().isHttp()) {
            return classicFirst(patience());
        }
        try {
            Optional<ServerInfo> modern = discover(bounds.forSetup().atMost(patience()), true);
            if (modern.isPresent()) {
                return modern.get();
            }
        } catch (SourceException e) {
            rethrowIfOutage(e);
            if (e.kind() == Kind.TIMED_OUT) {
                // Silence proves nothing: a modern server may have been slow to wake.
                return classicFirst(bounds.connectTimeout());
            }
        }
        return initialize(Revisions.CLASSIC.getFirst());
    }

    /** A classic server may leave a request that it does not know unanswered, so a probe gets only a part of the time. */
    private Duration patience() {
        return Collections.max(List.of(LEAST_PATIENCE, bounds.connectTimeout().dividedBy(4)));
    }

    private ServerInfo classicFirst(Duration patience) throws InterruptedException {
        try {
            return initialize(Revisions.CLASSIC.getFirst());
        } catch (RpcException refusal) {
            return probe(patience).orElseThrow(() -> refusal);
        }
    }

    private Optional<ServerInfo> probe(Duration patience) throws InterruptedException {
        try {
            return discover(bounds.forSetup().atMost(patience), true);
        } catch (SourceException e) {
            rethrowIfOutage(e);
            return Optional.empty();
        }
    }

    private static void rethrowIfOutage(SourceException e) {
        if (e.kind() == Kind.UNAVAILABLE || e.retryAfter().isPresent()) {
            throw e;
        }
    }

    /** Nothing if the answer, whatever its error code, does not show a server that is only modern. */
    private Optional<ServerInfo> discover(Bounds.Deadline deadline, boolean mayRetry) throws InterruptedException {
        channel.speak(Revisions.MODERN);
        try {
            JsonNode result = channel.request("server/discover", Json.object(), deadline);
            return isAmong(result.path("supportedVersions")) ? Optional.of(ServerInfo.in(result)) : Optional.empty();
        } catch (RpcException e) {
            if (e.code() == RpcException.UNSUPPORTED_REVISION
                    && mayRetry
                    && isAmong(e.data().path("supported"))) {
                return discover(deadline, false);
            }
            if (e.code() == RpcException.HEADER_MISMATCH || e.code() == RpcException.MISSING_CAPABILITY) {
                throw unsupported(e.getMessage());
            }
            return Optional.empty();
        }
    }

    /** Whether the modern revision is among these. If none of codemode's is, there is no point in going on. */
    private static boolean isAmong(JsonNode revisions) {
        List<String> offered = revisions.valueStream().map(Json::text).toList();
        if (!offered.isEmpty() && Collections.disjoint(offered, Revisions.ALL)) {
            throw unsupported("it speaks only " + String.join(", ", offered) + ", which codemode does not");
        }
        return offered.contains(Revisions.MODERN);
    }

    private ServerInfo initialize(String revision) throws InterruptedException {
        channel.speak("");
        Bounds.Deadline deadline = bounds.forSetup();
        JsonNode result = channel.request(
                "initialize",
                Json.object()
                        .put("protocolVersion", revision)
                        .set("capabilities", channel.relay().fallback().capabilities())
                        .set("clientInfo", Meta.identity()),
                deadline);
        // Servers in the field name revisions that never were. Listing and calling tools is the same in all.
        String named = Json.text(result.path("protocolVersion"));
        channel.speak(named.matches("[\\w.-]+") && !named.equals(Revisions.MODERN) ? named : revision);
        deadline.await(channel.tell("notifications/initialized", Json.object()));
        channel.transport().onHandshake();
        return ServerInfo.in(result);
    }

    private static SourceException unsupported(String why) {
        return new SourceException(Kind.UNAVAILABLE, why);
    }
}
