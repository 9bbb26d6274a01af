package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.search.JobQuery;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.SuccessfulRuns;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.tools.Precedents;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.Credentials;
import dev.codemode.snippets.SnippetException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the user's own script that came closest to a query's job, and may be shown again.
 *
 * @param outputChars the limit on a whole answer
 */
public record EarlierScripts(
        SuccessfulRuns runs, SnippetIndex snippetIndex, ToolDirectory directory, Redactor redactor, int outputChars) {
    private static final int MAX_SHOWN_CHARS = 2500;
    private static final int CANDIDATES_WITH_INTENT = 20;
    private static final int CANDIDATES_WITHOUT_INTENT = 50;

    /** Each may cost a pass of the search model, and a parse. */
    private static final int EXAMINED = 6;

    /** What a line costs beside its text, as a comment. */
    private static final int LINE_FRAME_CHARS = "// \n".length();

    private record Candidate(SuccessfulRuns.Summary run, List<String> tools, JobQuery.Job job, double likeness) {}

    Optional<Precedents.Lead> find(JobQuery query, List<NamedTool> visible) {
        List<SuccessfulRuns.Summary> found = Stream.concat(
                        runs.withIntentLike(query.fragments(), CANDIDATES_WITH_INTENT).stream()
                                .filter(run -> !run.tools().isEmpty()),
                        // Without an intent, a single call says no more than its tool's declaration.
                        runs.withoutIntent(CANDIDATES_WITHOUT_INTENT).stream()
                                .filter(run -> run.tools().size() > 1))
                .toList();
        if (found.isEmpty()) {
            return Optional.empty();
        }
        Map<String, NamedTool> byPath =
                visible.stream().collect(Collectors.toMap(NamedTool::exactPath, tool -> tool, (first, _) -> first));
        return found.stream()
                .filter(run -> byPath.keySet().containsAll(run.tools()))
                .map(run -> candidate(query, run))
                .sorted(Comparator.comparingDouble(candidate -> -candidate.likeness()))
                .limit(EXAMINED)
                .filter(candidate -> query.isCloseTo(candidate.job()))
                .flatMap(candidate -> runs
                        .code(candidate.run())
                        .filter(code -> mayBeShown(code, candidate.run().intent()))
                        .map(code -> new Precedents.Lead(
                                lines(candidate.run().intent(), code),
                                candidate.tools().stream().map(byPath::get).toList()))
                        .stream())
                .findFirst();
    }

    private static Candidate candidate(JobQuery query, SuccessfulRuns.Summary run) {
        List<String> tools = run.tools().stream().distinct().toList();
        String names = tools.stream()
                .map(path -> path.substring(path.indexOf('.') + 1))
                .collect(Collectors.joining(" then "));
        JobQuery.Job job =
                new JobQuery.Job(run.intent().isEmpty() ? names : run.intent(), "", String.join(" ", tools), "");
        return new Candidate(run, tools, job, query.likeness(job));
    }

    private boolean mayBeShown(String code, String intent) {
        if (code.contains("$results")
                || redactor.secrets().redact(code).contains(Secrets.REDACTED)
                || RunSpec.isPlainCall(code)) {
            return false;
        }
        try {
            Syntax syntax = snippetIndex.parse(code);
            // A script that is too long to have a shape has not had its literals looked at. One that names no tool was
            // written by the gateway, or only calls a snippet.
            return !syntax.shape().isEmpty()
                    && !syntax.freeNames().contains("$results")
                    && syntax.callees().stream()
                            .anyMatch(callee -> directory.serverIn(callee).isPresent())
                    && !Credentials.areIn(intent + "\n" + code, syntax);
        } catch (SnippetException | IllegalStateException _) {
            // What cannot be examined, for want of a worker too, is not shown.
            return false;
        }
    }

    private List<String> lines(String intent, String code) {
        List<String> lines = new ArrayList<>();
        lines.add("A starting point: this earlier script of yours did a similar job%s. Adapt its values."
                .formatted(intent.isEmpty() ? "" : " (" + clean(intent) + ")"));
        int room = Math.min(MAX_SHOWN_CHARS, outputChars / 4);
        for (String line : clean(code).strip().split("\\R", -1)) {
            room -= LINE_FRAME_CHARS;
            if (line.length() > room) {
                lines.add(Text.start(line, Math.max(0, room)) + " (the rest is left out)");
                break;
            }
            lines.add(line);
            room -= line.length();
        }
        return lines;
    }

    private String clean(String text) {
        return redactor.clean(Json.string(text)).stringValue();
    }
}
