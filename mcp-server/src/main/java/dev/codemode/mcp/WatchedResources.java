package dev.codemode.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.AgentTools;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.node.ObjectNode;

/** The resources that one client has subscribed to, each with the version that it was last told of. */
final class WatchedResources {
    private static final int MAX_RESOURCES = 1000;

    private final AgentTools tools;
    private final Map<String, Long> versions = new ConcurrentHashMap<>();

    WatchedResources(AgentTools tools) {
        this.tools = tools;
    }

    /** Returns the empty result of {@code resources/subscribe}, or throws {@link RpcException}. */
    ObjectNode add(String uri) throws InterruptedException {
        if (versions.size() >= MAX_RESOURCES) {
            throw new RpcException(
                    RpcException.INVALID_PARAMS, "A client can subscribe to at most " + MAX_RESOURCES + " resources");
        }
        return OfferErrors.translate(
                RpcException.RESOURCE_NOT_FOUND, Json.object().put("uri", uri), () -> {
                    if (Listings.nameIn(uri).isEmpty()) {
                        tools.offers().subscribe(uri);
                    }
                    versions.putIfAbsent(uri, versionOf(uri));
                    return Json.object();
                });
    }

    ObjectNode remove(String uri) {
        versions.remove(uri);
        return Json.object();
    }

    /** Those that have changed since this was last asked. */
    List<String> changed() throws InterruptedException {
        List<String> changed = new ArrayList<>();
        for (Map.Entry<String, Long> known : Map.copyOf(versions).entrySet()) {
            long now = versionOf(known.getKey());
            if (now != known.getValue() && versions.replace(known.getKey(), known.getValue(), now)) {
                changed.add(known.getKey());
            }
        }
        return changed;
    }

    private long versionOf(String uri) throws InterruptedException {
        Optional<String> snippet = Listings.nameIn(uri);
        return snippet.isPresent()
                ? snippet.flatMap(tools::source).hashCode()
                : tools.offers().versionOf(uri);
    }
}
