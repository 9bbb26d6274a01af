package dev.codemode.runtime.internal.settings;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The gateway's own tools, as the setting {@code expose} names them. */
public enum BuiltIn {
    EXECUTE_CODE(false),
    GET_TOOL_DEFINITIONS(true),
    INVOKE(false),
    LIST_SERVERS(true),
    EXECUTE_PLAN(false),
    GENERATE_CODE(false),
    INSTALL(false);

    /** The server whose one tool {@link #INSTALL} calls. */
    public static final String INSTALL_SERVER = "installer";

    private final boolean readOnly;

    BuiltIn(boolean readOnly) {
        this.readOnly = readOnly;
    }

    public static Optional<BuiltIn> named(String name) {
        return Stream.of(values()).filter(tool -> tool.toolName().equals(name)).findFirst();
    }

    public String toolName() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean isAlwaysListed() {
        return this == EXECUTE_CODE || this == GET_TOOL_DEFINITIONS;
    }

    public boolean isReadOnly() {
        return readOnly;
    }
}
