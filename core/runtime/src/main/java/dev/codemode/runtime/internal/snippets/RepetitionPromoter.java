package dev.codemode.runtime.internal.snippets;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.journal.Recording;
import dev.codemode.runtime.internal.run.Replayer;
import dev.codemode.runtime.internal.settings.Promotion;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.InputSchemas;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Naming;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.Template;
import dev.codemode.snippets.internal.RepetitionLog;
import dev.codemode.store.Database;
import dev.codemode.typegen.Shapes;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Makes a snippet of a script that keeps recurring with other literals, once replays have shown that it does the same. */
public record RepetitionPromoter(
        Database database,
        SnippetIndex snippetIndex,
        ToolDirectory directory,
        Journal journal,
        Replayer replayer,
        Redactor redactor,
        Promotion promotion,
        String owner) {
    private static final int REPETITIONS = 3;
    private static final int POINTER_ARGUMENT_CHARS = 120;

    /** If the script has become a snippet before, the warning says how to call that. */
    Optional<Snippet> consider(SuccessfulScript success, Consumer<String> warnings) {
        Syntax syntax = success.syntax();
        if (syntax.shape().isEmpty() || success.tools().calls() == 0) {
            return Optional.empty();
        }
        Optional<RepetitionLog.Promoted> earlier =
                database.read(sql -> new RepetitionLog(sql, owner).promoted(syntax.shape()));
        earlier.flatMap(promoted -> pointerTo(promoted, syntax)).ifPresent(warnings);
        if (earlier.isPresent()
                || promotion == Promotion.OFF
                || !isWorthATool(success)
                || success.obstacle(redactor.secrets()).isPresent()) {
            return Optional.empty();
        }
        RepetitionLog.Success now = new RepetitionLog.Success(
                success.run(), Template.literalsOf(syntax), digest(success.result()), success.resultSchema());
        List<RepetitionLog.Success> repetitions = database.write(sql -> {
            RepetitionLog log = new RepetitionLog(sql, owner);
            log.add(syntax.shape(), now);
            return log.latest(syntax.shape(), REPETITIONS);
        });
        if (repetitions.size() < REPETITIONS
                || repetitions.stream()
                                .map(RepetitionLog.Success::literals)
                                .distinct()
                                .count()
                        == 1) {
            return Optional.empty();
        }
        return provenTemplate(syntax, repetitions).flatMap(template -> promote(success, template, repetitions));
    }

    /** A template that makes each of the runs' calls, and returns what each returned. */
    private Optional<Template> provenTemplate(Syntax syntax, List<RepetitionLog.Success> repetitions) {
        List<Recording> recordings = repetitions.stream()
                .flatMap(seen -> journal.recording(seen.run()).stream())
                .toList();
        if (recordings.size() < REPETITIONS) {
            return Optional.empty();
        }
        List<Template.Example> examples = IntStream.range(0, REPETITIONS)
                .mapToObj(i -> new Template.Example(
                        repetitions.get(i).literals(),
                        JsonTrees.parseOrMissing(recordings.get(i).argumentJson())))
                .toList();
        Optional<Template> template =
                Template.of(syntax, examples).filter(found -> !choosesTool(found, syntax, recordings));
        for (int i = 0; template.isPresent() && i < REPETITIONS; i++) {
            Optional<String> replayed = replayer.resultOf(
                            template.get().body(), template.get().arguments().get(i), recordings.get(i))
                    .map(RepetitionPromoter::digest);
            if (!replayed.equals(Optional.of(repetitions.get(i).resultDigest()))) {
                // Trying again with each further run would cost each of them three replays.
                database.change(sql -> new RepetitionLog(sql, owner).forget(syntax.shape()));
                return Optional.empty();
            }
        }
        return template;
    }

    private Optional<Snippet> promote(
            SuccessfulScript success, Template template, List<RepetitionLog.Success> repetitions) {
        SnippetIndex.Contents snippets = snippetIndex.contents();
        List<NamedTool> tools = success.tools().inOrder();
        Syntax syntax = success.syntax();
        return database.write(sql -> {
            if (new RepetitionLog(sql, owner).promoted(syntax.shape()).isPresent()) {
                return Optional.empty();
            }
            Library library = new Library(sql, owner);
            Header header = new Header(
                    Naming.name(
                            tools,
                            template.parameters().getFirst(),
                            name -> snippets.find(name).isPresent()
                                    || !library.history(name).isEmpty()),
                    Naming.description(tools, syntax.processesData()),
                    InputSchemas.infer(template.arguments()),
                    List.of(),
                    template.body());
            new RepetitionLog(sql, owner)
                    .markPromoted(
                            syntax.shape(), new RepetitionLog.Promoted(Header.keyOf(header.name()), template.slots()));
            JsonNode resultSchema = repetitions.stream()
                    .map(RepetitionLog.Success::resultSchema)
                    .reduce(Shapes::merge)
                    .orElseThrow();
            // The template is made from the JavaScript that ran, whatever the script was written in.
            Facts facts = new Facts("", false, syntax.callees(), List.of(), Optional.empty(), 0, "");
            return Optional.of(
                    success.saveAs(library, header, Snippet.Author.REPETITION, promotion, facts, resultSchema));
        });
    }

    private Optional<String> pointerTo(RepetitionLog.Promoted promoted, Syntax syntax) {
        return snippetIndex.contents().find(promoted.key()).map(entry -> {
            String name = entry.snippet().name();
            String path = "snippets." + Identifiers.clean(name);
            return Template.argumentsFor(promoted.slots(), Template.literalsOf(syntax))
                    .map(arguments -> "The snippet %s does this: %s(%s)"
                            .formatted(name, path, redactor.excerpt(arguments, POINTER_ARGUMENT_CHARS)))
                    .orElseGet(() -> "The snippet %s does nearly this: see help(\"%s\")".formatted(name, path));
        });
    }

    /** A resume's calls are not all its own, so it could not be replayed alone. */
    private boolean isWorthATool(SuccessfulScript success) {
        Syntax syntax = success.syntax();
        boolean onlyWrapsSnippets = syntax.freeNames().contains("snippets")
                && syntax.callees().stream()
                        .noneMatch(callee -> directory.serverIn(callee).isPresent());
        return !success.isResume()
                && !onlyWrapsSnippets
                && !success.tools().inOrder().isEmpty()
                && (success.tools().calls() > 1 || syntax.processesData());
    }

    /** A parameter that picks the tool would make a snippet that can call anything. */
    private static boolean choosesTool(Template template, Syntax syntax, List<Recording> recordings) {
        Set<String> names = recordings.stream()
                .flatMap(recording -> recording.toolPaths().stream())
                .flatMap(path -> Stream.concat(Stream.of(path), Stream.of(path.split("\\.", 2))))
                .map(Identifiers::fold)
                .collect(Collectors.toSet());
        boolean toolsDiffer =
                recordings.stream().map(Recording::toolPaths).distinct().count() > 1;
        return (toolsDiffer && syntax.computesCallee())
                || template.parameterValues()
                        .flatMap(value -> value.isArray() ? value.valueStream() : Stream.of(value))
                        .anyMatch(value -> value.isString() && names.contains(Identifiers.fold(value.stringValue())));
    }

    private static String digest(JsonNode result) {
        return Json.digest(Json.write(result));
    }
}
