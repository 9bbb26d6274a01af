package dev.codemode.catalog.internal;

import dev.codemode.catalog.ServerName;
import java.util.Map;

/**
 * What a search can go by, beside the tools themselves.
 *
 * @param instructions what each server says of itself
 * @param uses by a tool's exact path, how often it was called after queries like this one
 */
public record SearchHints(Map<ServerName, String> instructions, Map<String, Double> uses) {
    public static final SearchHints NONE = new SearchHints(Map.of(), Map.of());
}
