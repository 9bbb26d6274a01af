package dev.codemode.connectors;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Expands the placeholders that MCP clients use: {@code ${T}}, {@code ${env:T}}, {@code {env:T}} and {@code ${T:-x}}. */
final class Variables {
    private static final Pattern PLACEHOLDER =
            Pattern.compile("(?:\\$\\{(?:env:)?|\\{env:)(?<name>input:[^}]+|[A-Za-z_]\\w*)(?::-(?<fallback>[^}]*))?}");

    private final Map<String, String> environment;
    private final Map<String, String> used = new LinkedHashMap<>();
    private final Set<String> unset = new LinkedHashSet<>();

    Variables(Map<String, String> environment) {
        this.environment = environment;
    }

    String expand(String text) {
        return PLACEHOLDER.matcher(text).replaceAll(match -> Matcher.quoteReplacement(valueOf(match)));
    }

    /** The variables that were filled in from the environment so far. */
    Map<String, String> used() {
        return used;
    }

    Set<String> unset() {
        return unset;
    }

    private String valueOf(MatchResult placeholder) {
        String name = placeholder.group("name");
        String fallback = placeholder.group("fallback");
        String value = environment.get(name);
        if (value != null && (fallback == null || !value.isEmpty())) {
            used.put(name, value);
            return value;
        }
        return switch (name) {
            case "userHome" -> System.getProperty("user.home");
            case "workspaceFolder" -> System.getProperty("user.dir");
            default -> {
                if (fallback == null) {
                    unset.add(name.startsWith("input:") ? placeholder.group() : name);
                }
                yield fallback == null ? "" : fallback;
            }
        };
    }
}
