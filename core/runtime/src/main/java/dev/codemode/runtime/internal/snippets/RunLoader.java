package dev.codemode.runtime.internal.snippets;

import static java.util.stream.Collectors.toSet;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.journal.Recording;
import dev.codemode.runtime.internal.journal.StoredRun;
import dev.codemode.runtime.internal.run.Replayer;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.Credentials;
import dev.codemode.snippets.internal.RecordedRun;
import dev.codemode.snippets.internal.ScriptValues;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** Reads runs back from the journal, to compare them. */
public record RunLoader(
        Journal journal, CallRecords records, Replayer replayer, SnippetIndex snippetIndex, Secrets secrets) {

    /** Nothing if the journal has dropped it. */
    Optional<RecordedRun> load(Repetition newest) {
        SuccessfulScript success = newest.success();
        return journal.recording(success.run())
                .map(recording -> recorded(recording, success.syntax(), success.result(), newest.tools()));
    }

    /** The journal does not keep a result, so the script is played. Nothing unless that gives what it gave before. */
    Optional<RecordedRun> load(String id, String resultDigest, RoutineTools tools) throws InterruptedException {
        Optional<Recording> found = journal.recording(id);
        if (found.isEmpty()) {
            return Optional.empty();
        }
        Recording recording = found.get();
        StoredRun run = recording.run();
        return replayer.resultOf(run.code(), JsonTrees.parseOrMissing(run.argumentJson()), recording)
                .filter(result -> digest(result).equals(resultDigest))
                .map(result -> recorded(recording, snippetIndex.parse(run.code()), result, tools));
    }

    ScriptValues parse(String code, JsonNode argument) {
        return new ScriptValues(snippetIndex.parse(code), argument);
    }

    static String digest(JsonNode result) {
        return Json.digest(Json.write(result));
    }

    private RecordedRun recorded(Recording recording, Syntax syntax, JsonNode result, RoutineTools tools) {
        StoredRun run = recording.run();
        Set<String> reads = tools.tools().stream()
                .filter(tool -> !RoutineTools.writes(tool))
                .map(NamedTool::exactPath)
                .collect(toSet());
        return new RecordedRun(
                run.id(),
                new ScriptValues(syntax, JsonTrees.parseOrMissing(run.argumentJson())),
                Credentials.areIn(run.intent(), Syntax.UNKNOWN) || secrets.occursIn(run.intent()) ? "" : run.intent(),
                recording.calls().stream()
                        .map(call -> new RecordedRun.Call(
                                call.exactTool(),
                                call.digest(),
                                records.arguments(call),
                                call.writes() && !reads.contains(call.exactTool())))
                        .toList(),
                result,
                (code, argument, answers) -> replayer.resultOf(code, argument, recording, call -> {
                    OptionalInt index = answers.apply(new RecordedRun.Call(
                            call.tool().exactPath(),
                            call.digest(),
                            call.arguments(),
                            RoutineTools.writes(call.tool())));
                    return index.stream().mapToObj(recording.calls()::get).findFirst();
                }));
    }
}
