package dev.codemode.connectors.config;

import java.util.List;

/** A configuration that cannot be used. The message has every problem that was found. */
public final class ConfigException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public ConfigException(String origin, List<String> problems) {
        super(origin + (problems.size() == 1 ? ": " : ":\n  ") + String.join("\n  ", problems));
    }
}
