package dev.codemode.sandbox;

/** Something that a script needs to know before it can take another step. Asking has no side effect. */
public sealed interface Question {

    /** An entry of {@code $results}. */
    record Result(int index) implements Question {}

    /** The indexes of {@code $results} that have not been evicted. */
    record KeptResults() implements Question {}

    /** The identifiers of a server's tools. */
    record ToolNames(String server) implements Question {}

    /** Whether a global such as {@code github_list_issues} stands for a tool. */
    record IsTool(String name) implements Question {}

    /** The declarations for a path, or for everything if it is empty. */
    record Help(String path) implements Question {}

    /** The name, source and checked arguments of the snippet that a script is calling. */
    record Snippet(String spelling, String argumentsJson) implements Question {}

    record SnippetNames() implements Question {}

    record Search(String query, int limit) implements Question {}
}
