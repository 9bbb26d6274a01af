package dev.codemode.runtime.internal.snippets;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.NamedTool;
import dev.codemode.runtime.internal.settings.Promotion;
import dev.codemode.runtime.internal.tools.SnippetContents;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.Dependency;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.InputSchemas;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Naming;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.internal.Generalization;
import dev.codemode.snippets.internal.Intents;
import dev.codemode.snippets.internal.RecordedRun;
import dev.codemode.snippets.internal.RepetitionLog;
import dev.codemode.snippets.internal.Routine;
import dev.codemode.store.Database;
import dev.codemode.typegen.Declarations;
import dev.codemode.typegen.Shapes;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Names and describes a routine, and saves it as a snippet. */
public record RoutineSaver(Database database, SnippetIndex snippetIndex, Promotion promotion, String owner) {
    private static final int MAX_TYPE_CHARS = 140;
    private static final int MAX_NAMED_TOOLS = 3;

    Finding save(Routine routine, Repetition newest) {
        if (choosesTool(routine)) {
            return new Finding.Nothing();
        }
        SnippetContents snippets = snippetIndex.contents();
        Syntax syntax = routine.version().script().syntax();
        JsonNode resultSchema = routine.results().stream()
                .map(result -> Shapes.ofResult(result, routine.script().body()))
                .reduce(Shapes::merge)
                .orElseThrow();
        return database.write(sql -> {
            RepetitionLog log = new RepetitionLog(sql, owner);
            // Another process may have made a snippet of some of these runs meanwhile.
            if (log.promoted(syntax.shape()).isPresent()
                    || (!routine.hasOneShape()
                            && !routine.runs().stream().map(RecordedRun::id).allMatch(log::has))) {
                return new Finding.Nothing();
            }
            Library library = new Library(sql, owner);
            Header header = headerOf(
                    routine,
                    newest.tools().narrowedTo(toolsOf(routine.version())),
                    resultSchema,
                    name -> snippets.find(name).isPresent()
                            || !library.history(name).isEmpty());
            RepetitionLog.Promoted promoted = new RepetitionLog.Promoted(
                    Header.keyOf(header.name()), routine.script().slots());
            log.markPromoted(syntax.shape(), promoted);
            log.addRoutine(
                    newest.traits(),
                    new RepetitionLog.Known(promoted, routine.version().script().code()));
            routine.runs().forEach(run -> log.forgetRun(run.id()));
            // The body is made from the JavaScript that ran, whatever the script was written in.
            Facts facts = new Facts("", false, syntax.callees(), List.of(), Optional.empty(), 0, "");
            return new Finding.Promoted(newest.success()
                    .saveAs(
                            library,
                            header,
                            Snippet.Author.REPETITION,
                            promotion,
                            facts.withDependencies(dependenciesOf(routine, newest)),
                            resultSchema));
        });
    }

    private static Header headerOf(
            Routine routine, RoutineTools tools, JsonNode resultSchema, Predicate<String> isTaken) {
        Generalization script = routine.script();
        JsonNode input = InputSchemas.infer(script.arguments());
        script.notes()
                .forEach((name, notes) ->
                        input.path("properties").path(name).asObject().setAll(notes));
        Intents intents = new Intents(routine);
        String firstParameter = Stream.concat(
                        script.parameters().stream(), input.path("properties").propertyNames().stream())
                .findFirst()
                .orElse("value");
        String purpose = intents.purpose()
                .map(text -> text.replaceFirst("[.!\\s]+$", ""))
                .orElseGet(() -> "Calls " + pathsOf(tools.tools().stream(), ", then "));
        return new Header(
                intents.name()
                        .map(name -> Naming.free(name, isTaken))
                        .orElseGet(() -> Naming.name(tools.tools(), firstParameter, isTaken)),
                purpose + "." + returns(resultSchema) + writes(tools),
                input,
                List.of(),
                script.body());
    }

    private static String returns(JsonNode schema) {
        String type = Declarations.typeOf(schema);
        if (type.length() > MAX_TYPE_CHARS) {
            return type.endsWith("[]") ? " Returns a list." : " Returns an object.";
        }
        return type.matches("unknown|null") ? "" : " Returns " + type + ".";
    }

    /** What is guessed about an unmarked tool is not said as if it were known. */
    private static String writes(RoutineTools tools) {
        List<NamedTool> writing = tools.tools().stream()
                .filter(tool -> !tool.tool().traits().readOnly())
                .toList();
        if (writing.isEmpty()) {
            return tools.areAll() ? " Only reads." : "";
        }
        List<NamedTool> likely = writing.stream().filter(RoutineTools::writes).toList();
        boolean isSure = likely.stream().allMatch(tool -> tool.tool().isMarked());
        return likely.isEmpty()
                ? ""
                : (isSure ? " Writes with " : " May write with ") + pathsOf(likely.stream(), ", ") + ".";
    }

    private static String pathsOf(Stream<NamedTool> tools, String separator) {
        List<String> paths = tools.map(NamedTool::path).toList();
        return paths.stream().limit(MAX_NAMED_TOOLS).collect(joining(separator))
                + (paths.size() > MAX_NAMED_TOOLS ? ", and " + (paths.size() - MAX_NAMED_TOOLS) + " more" : "");
    }

    /** The newest run may have checked its work with tools that the saved version does not call. */
    private static List<Dependency> dependenciesOf(Routine routine, Repetition newest) {
        return newest.success().tools().dependencies().stream()
                .filter(tool -> toolsOf(routine.version()).contains(tool.path()))
                .toList();
    }

    /** A parameter that picks the tool would make a snippet that can call anything. */
    private static boolean choosesTool(Routine routine) {
        Set<String> names = routine.runs().stream()
                .flatMap(run -> toolsOf(run).stream())
                .flatMap(path -> Stream.concat(Stream.of(path), Stream.of(path.split("\\.", 2))))
                .map(Identifiers::fold)
                .collect(toSet());
        boolean toolsDiffer =
                routine.runs().stream().map(RoutineSaver::toolsOf).distinct().count() > 1;
        return (toolsDiffer && routine.version().script().syntax().computesCallee())
                || routine.script()
                        .parameterValues()
                        .anyMatch(value -> value.isString() && names.contains(Identifiers.fold(value.stringValue())));
    }

    private static Set<String> toolsOf(RecordedRun run) {
        return run.calls().stream().map(RecordedRun.Call::tool).collect(toSet());
    }
}
