package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The gateway's own tools. Each has its description and its schema in resource files of its name. */
enum BuiltIn {
    EXECUTE_CODE(false),
    GET_TOOL_DEFINITIONS(true),
    INVOKE(false),
    LIST_SERVERS(true),
    EXECUTE_PLAN(false),
    GENERATE_CODE(false),
    INSTALL(false);

    private static final Map<BuiltIn, AgentTools.Definition> DEFINITIONS = new ConcurrentHashMap<>();

    private final boolean readOnly;

    BuiltIn(boolean readOnly) {
        this.readOnly = readOnly;
    }

    static Optional<BuiltIn> named(String name) {
        return Stream.of(values()).filter(tool -> tool.toolName().equals(name)).findFirst();
    }

    String toolName() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean isAlwaysListed() {
        return this == EXECUTE_CODE || this == GET_TOOL_DEFINITIONS;
    }

    AgentTools.Definition definition() {
        return DEFINITIONS.computeIfAbsent(
                this,
                _ -> new AgentTools.Definition(
                        toolName(),
                        Text.resource(BuiltIn.class, toolName() + ".md").strip(),
                        Json.parse(Text.resource(BuiltIn.class, toolName() + ".schema.json")),
                        readOnly));
    }
}
