package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.search.JobQuery;
import dev.codemode.runtime.internal.snippets.SnippetLister;
import dev.codemode.runtime.internal.tools.Definitions;
import dev.codemode.runtime.internal.tools.Precedents;
import dev.codemode.runtime.internal.tools.SnippetContents;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.snippets.Header;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the snippet that does a query's job, and can be expected to work. */
public record FittingSnippets(SnippetIndex snippetIndex, SnippetLister lister) {
    private static final int MAX_CANDIDATES = 10;
    private static final int MAX_TITLE_CHARS = 300;
    private static final Pattern SENTENCE_END = Pattern.compile("[.!?;]\\s|[。；]");

    /** Where a description has one, a query has a value. */
    private static final Pattern PARAMETER = Pattern.compile("\\{[\\w$]+}");

    private record Candidate(NamedTool tool, SnippetEntry entry, JobQuery.Job job) {}

    Optional<Precedents.Lead> find(JobQuery query, List<NamedTool> hits) throws InterruptedException {
        SnippetContents snippets = snippetIndex.contents();
        List<Candidate> fitting = hits.stream()
                .filter(Definitions::isSnippet)
                .limit(MAX_CANDIDATES)
                .flatMap(tool ->
                        snippets
                                .find(tool.tool().name())
                                .map(entry -> new Candidate(tool, entry, jobOf(entry)))
                                .stream())
                .filter(candidate -> query.isDoneBy(candidate.job()))
                .sorted(Comparator.comparingDouble(candidate -> -query.likeness(candidate.job())))
                .toList();
        for (Candidate candidate : fitting) {
            if (lister.seemsHealthy(snippets, candidate.entry())) {
                String advice =
                        "A saved snippet does this job. Call it in place of writing the steps: return await %s({…})"
                                .formatted(candidate.tool().path());
                return Optional.of(new Precedents.Lead(List.of(advice), List.of(candidate.tool())));
            }
        }
        return Optional.empty();
    }

    private static JobQuery.Job jobOf(SnippetEntry entry) {
        Header header = entry.snippet().header();
        String description = Text.start(header.description(), MAX_TITLE_CHARS);
        Stream<String> parameters = header.inputSchema()
                .path("properties")
                .propertyStream()
                .map(parameter ->
                        parameter.getKey() + " " + parameter.getValue().path("enum"));
        return new JobQuery.Job(
                description.isEmpty()
                        ? header.name()
                        : PARAMETER
                                .matcher(SENTENCE_END.split(description, 2)[0])
                                .replaceAll(""),
                header.name(),
                String.join(" ", entry.facts().callees()),
                Stream.concat(Stream.concat(Stream.of(description), header.tags().stream()), parameters)
                        .collect(Collectors.joining(" ")));
    }
}
