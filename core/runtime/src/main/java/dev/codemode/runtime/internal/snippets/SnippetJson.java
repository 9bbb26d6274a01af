package dev.codemode.runtime.internal.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.snippets.Snippet;
import java.util.Locale;
import tools.jackson.databind.node.ObjectNode;

/** Snippets as people's tools are told of them. */
final class SnippetJson {
    private SnippetJson() {}

    static ObjectNode withStatus(SnippetEntry entry, SnippetListing listing) {
        String reason = listing.reasons().get(entry.snippet().key());
        return reason == null
                ? of(entry).put("status", "listed")
                : of(entry).put("status", "unlisted").put("reason", reason);
    }

    static ObjectNode of(SnippetEntry entry) {
        return of(entry.snippet())
                .put("runs", entry.counts().runs())
                .put("failures", entry.counts().failures());
    }

    static ObjectNode withSource(Snippet snippet) {
        return of(snippet).put("state", lowerCase(snippet.state())).put("source", snippet.source());
    }

    static ObjectNode of(Snippet snippet) {
        ObjectNode json = Json.object()
                .put("name", snippet.name())
                .put("description", snippet.header().description())
                .put("author", lowerCase(snippet.author()))
                .put("savedAt", snippet.savedAt().toString())
                .set("inputSchema", snippet.header().inputSchema());
        snippet.header().tags().forEach(json.putArray("tags")::add);
        if (!snippet.isPublic()) {
            json.put("owner", snippet.owner());
        }
        if (!snippet.origin().isEmpty()) {
            json.put(snippet.isFromFolder() ? "file" : "run", snippet.origin());
        }
        return snippet.isFromFolder() ? json : json.put("version", snippet.version());
    }

    private static String lowerCase(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
