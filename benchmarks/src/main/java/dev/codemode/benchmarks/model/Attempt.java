package dev.codemode.benchmarks.model;

import java.util.List;

/**
 * One task in one mode, and how it went.
 *
 * @param pass counted from 1
 * @param promoted the snippets that the library gained
 * @param snippetsUsed those that ran, whether as tools or in scripts
 */
record Attempt(
        String job,
        int pass,
        Mode mode,
        String prompt,
        Agent.Chat chat,
        List<String> problems,
        List<String> promoted,
        List<String> snippetsUsed) {

    boolean succeeded() {
        return problems.isEmpty();
    }

    String title() {
        return "%s, pass %d, %s".formatted(job, pass, mode);
    }
}
