package dev.codemode.sandbox;

import java.util.List;

/**
 * What parsing found out about a script.
 *
 * @param shape the same for scripts that differ only in literals, local names and layout; empty for a long script
 * @param fragments the script as JavaScript, cut at its literals: there is one more fragment than literals
 * @param callees what it calls on names that it does not declare, such as {@code github.list_issues}
 * @param freeNames the names that it uses and does not declare
 * @param sureCalls calls on free names that are sure to be reached, and whose failure nothing catches
 * @param processesData whether it has a loop, or a call such as {@code filter}
 * @param computesCallee whether it calls something like {@code server[name]}
 * @param body if it was only parsed, the script as the body of an async function in plain JavaScript; else empty
 */
public record Syntax(
        String shape,
        List<String> fragments,
        List<Literal> literals,
        List<String> callees,
        List<String> freeNames,
        List<String> declaredNames,
        List<SureCall> sureCalls,
        boolean processesData,
        boolean computesCallee,
        boolean isTypeScript,
        String body) {

    /** For a script that was not parsed. */
    public static final Syntax UNKNOWN =
            new Syntax("", List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), false, false, false, "");

    public Syntax withBody(String body) {
        return new Syntax(
                shape,
                fragments,
                literals,
                callees,
                freeNames,
                declaredNames,
                sureCalls,
                processesData,
                computesCallee,
                isTypeScript,
                body);
    }

    /**
     * A string, number, boolean or null, or an array of those.
     *
     * @param name the variable or property that it feeds, or empty
     * @param inTemplate whether it is a stretch of text in a template literal
     */
    public record Literal(String text, String json, String name, boolean inTemplate) {}

    /**
     * A call such as {@code await github.list_issues({repo, state: "open"})}.
     *
     * @param argumentsJson the part of its argument that is literal, or empty if nothing of it is sure
     * @param unknownKeys the properties of its argument whose values are computed
     */
    public record SureCall(List<String> path, String argumentsJson, List<String> unknownKeys, int line) {}
}
