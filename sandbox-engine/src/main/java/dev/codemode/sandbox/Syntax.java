package dev.codemode.sandbox;

import java.util.List;

/**
 * What parsing found out about a script.
 *
 * @param shape the same for scripts that differ only in literals, local names and layout; empty for a long script
 * @param fragments the script as JavaScript, cut at its literals: there is one more fragment than literals
 * @param callees what it calls on names that it does not declare, such as {@code github.list_issues}
 * @param freeNames the names that it uses and does not declare
 * @param processesData whether it has a loop, or a call such as {@code filter}
 * @param computesCallee whether it calls something like {@code server[name]}
 */
public record Syntax(
        String shape,
        List<String> fragments,
        List<Literal> literals,
        List<String> callees,
        List<String> freeNames,
        List<String> declaredNames,
        boolean processesData,
        boolean computesCallee,
        boolean isTypeScript) {

    /** For a script that was not parsed. */
    public static final Syntax UNKNOWN =
            new Syntax("", List.of(), List.of(), List.of(), List.of(), List.of(), false, false, false);

    /**
     * A string, number, boolean or null, or an array of those.
     *
     * @param name the variable or property that it feeds, or empty
     * @param inTemplate whether it is a stretch of text in a template literal
     */
    public record Literal(String text, String json, String name, boolean inTemplate) {}
}
