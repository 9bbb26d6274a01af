package dev.codemode.runtime.internal.calls;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.settings.CacheSettings;
import dev.codemode.runtime.internal.settings.Policy;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Remembers read-only results for a while, if asked to. A write to a server outdates all that was read from it. */
public final class ReadCache {
    private static final long MAX_CHARS = 32_000_000;

    /** Taken before a read is sent, so that a result which a write overtook is stored under an outdated key. */
    record Key(String digest, long writesToServer) {}

    private final CacheSettings options;
    private final Map<String, Long> writesByServer = new ConcurrentHashMap<>();
    private final Lazy<Cache<Key, String>> results;

    public ReadCache(CacheSettings options) {
        this.options = options;
        this.results = new Lazy<>(() -> Caffeine.newBuilder()
                .expireAfterWrite(options.timeToLive())
                .maximumWeight(MAX_CHARS)
                .<Key, String>weigher((_, json) -> json.length() + 200)
                .build());
    }

    /** The key for a call, or none if its result is not to be cached. */
    Optional<Key> keyFor(NamedTool tool, String digest) {
        boolean cached = options.timeToLive().isPositive()
                && tool.tool().traits().readOnly()
                && options.patterns().stream().anyMatch(pattern -> Policy.matches(pattern, tool));
        return cached
                ? Optional.of(new Key(
                        digest, writesByServer.getOrDefault(tool.server().exact(), 0L)))
                : Optional.empty();
    }

    Optional<ToolResult> get(Key key) {
        return Optional.ofNullable(results.get().getIfPresent(key)).map(json -> new ToolResult(Json.parse(json)));
    }

    void put(Key key, ToolResult result) {
        results.get().put(key, Json.write(result.raw()));
    }

    /** For work that must see the servers as they are now. */
    public void outdateAll() {
        if (options.timeToLive().isPositive()) {
            results.get().invalidateAll();
        }
    }

    /** To be called both before and after a write. */
    void outdate(NamedTool written) {
        writesByServer.merge(written.server().exact(), 1L, Long::sum);
    }
}
