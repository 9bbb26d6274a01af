package dev.codemode.runtime;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The gateway's own tools, as the setting {@code expose} names them. */
enum BuiltIn {
    EXECUTE_CODE(false),
    GET_TOOL_DEFINITIONS(true),
    INVOKE(false),
    LIST_SERVERS(true),
    EXECUTE_PLAN(false),
    GENERATE_CODE(false),
    INSTALL(false);

    /** The server whose one tool {@link #INSTALL} calls. */
    static final String INSTALL_SERVER = "installer";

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

    boolean isReadOnly() {
        return readOnly;
    }
}
