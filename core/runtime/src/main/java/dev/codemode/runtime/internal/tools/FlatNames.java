package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.runtime.internal.settings.BuiltIn;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Names like {@code server_tool}, in the characters and the length that every model provider allows. */
public final class FlatNames {
    private static final int MAX_CHARS = 64;
    private static final int DIGEST_CHARS = 6;

    private FlatNames() {}

    /** Tools that would share a name each get a digest of their own path, so that none takes over another's. */
    public static Map<String, NamedTool> of(List<NamedTool> tools) {
        Map<String, Long> uses = tools.stream().collect(Collectors.groupingBy(FlatNames::plain, Collectors.counting()));
        Map<String, NamedTool> named = new LinkedHashMap<>();
        for (NamedTool tool : tools) {
            String plain = plain(tool);
            boolean fits = plain.length() <= MAX_CHARS
                    && uses.getOrDefault(plain, 0L) == 1
                    && BuiltIn.named(plain).isEmpty();
            String start = plain.substring(0, Math.min(plain.length(), MAX_CHARS - DIGEST_CHARS - 1));
            named.put(fits ? plain : start + "_" + Json.digest(tool.exactPath()).substring(0, DIGEST_CHARS), tool);
        }
        return named;
    }

    public static String plain(ServerName server, String tool) {
        return (server.identifier() + "_" + tool).replaceAll("\\W", "_");
    }

    private static String plain(NamedTool tool) {
        return plain(tool.server(), tool.identifier());
    }
}
