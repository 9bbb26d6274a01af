package dev.codemode.connectors.config;

import dev.codemode.connectors.config.internal.WorkingDirectory;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** The clients that mean something else than the rest by the same spelling. */
enum Dialect {
    USUAL,
    /** Its {@code timeout} is for connecting, and not for calls. */
    OPENCODE,
    /** Its {@code timeout} is in seconds. Roo Code and Kilo Code descend from it. */
    CLINE,
    /** Its {@code timeout} is in seconds, and an entry with no command stands for an extension. */
    ZED,
    /** It fills in {@code $NAME}. */
    GEMINI;

    private static final List<String> CLINE_FILES =
            List.of("cline_mcp_settings.json", "mcp_settings.json", ".roo/mcp.json", ".kilocode/mcp.json");

    /** By the file's name, or else by keys that only one client writes. */
    static Dialect of(Section config, Section list, JsonNode entry) {
        Path file = WorkingDirectory.resolve(config.file());
        if (list.path().equals("mcp")) {
            return OPENCODE;
        }
        if (list.path().equals("context_servers")) {
            return ZED;
        }
        if (CLINE_FILES.stream().anyMatch(file::endsWith) || entry.has("autoApprove") || entry.has("alwaysAllow")) {
            return CLINE;
        }
        return file.endsWith(".gemini/settings.json") || hasGeminiSettings(config) ? GEMINI : USUAL;
    }

    /** Under {@code mcp}, opencode has its servers, each an object, and Gemini CLI has settings. */
    static boolean hasGeminiSettings(Section config) {
        JsonNode mcp = config.node().path("mcp");
        return mcp.path("allowed").isArray()
                || mcp.path("excluded").isArray()
                || mcp.path("serverCommand").isString();
    }
}
