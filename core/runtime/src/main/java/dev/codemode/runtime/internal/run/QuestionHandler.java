package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.runtime.internal.calls.ToolsUsed;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.ResultHistory;
import dev.codemode.runtime.internal.journal.RunChain;
import dev.codemode.runtime.internal.tools.Definitions;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tools.ToolResolver;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Question;
import java.util.List;

/** Answers what a script asks about its history and its tools. */
public record QuestionHandler(
        ResultHistory history,
        ToolDirectory directory,
        Definitions definitions,
        SnippetIndex snippetIndex,
        SnippetCalls snippetCalls) {
    /** The run that asks. */
    record Asker(RunChain chain, RunSnippets snippets, ToolsUsed used) {}

    Answer answer(Asker asker, Question question) {
        try {
            return new Answer.Value(json(asker, question));
        } catch (Refusal e) {
            return new Answer.Rejection(e.failure());
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            return new Answer.Rejection(new Failure(ErrorCode.CANCELLED, "The run was cancelled"));
        }
    }

    private String json(Asker asker, Question question) throws Refusal, InterruptedException {
        return switch (question) {
            case Question.Result(int index) -> result(asker, index);
            case Question.KeptResults _ ->
                Json.write(history.keptIndexes(
                        asker.chain().historySession(), asker.chain().origin().historySize()));
            case Question.ToolNames(String server) ->
                Json.write(visible(server).tools().stream()
                        .map(NamedTool::identifier)
                        .toList());
            case Question.IsTool(String name) -> String.valueOf(new ToolResolver(directory).isFlatName(name));
            case Question.Help(String path) -> Json.write(definitions.help(path));
            case Question.Snippet(String spelling, String argumentsJson) ->
                snippetCalls.prepare(asker.snippets(), spelling, argumentsJson);
            case Question.SnippetNames _ ->
                Json.write(snippetIndex.contents().asServer().tools().stream()
                        .map(NamedTool::identifier)
                        .toList());
            case Question.Search(String query, int limit) -> search(query, limit);
        };
    }

    private String result(Asker asker, int index) throws Refusal {
        asker.used().noteHistoryRead();
        return history.read(asker.chain().historySession(), index)
                .orElseThrow(() -> new Refusal(
                        ErrorCode.SCRIPT_ERROR,
                        "$results[%d] was evicted to make room for newer results (retention.resultsMb)"
                                .formatted(index),
                        "Get the data again."));
    }

    private Server visible(String server) throws Refusal, InterruptedException {

        return directory.withoutDenied(directory.await(directory.find(server).orElseThrow()));
    }

    private String search(String query, int limit) throws Refusal, InterruptedException {

        return Json.write(definitions.hits(
                definitions.survey(List.of(), ToolDirectory.BRIEF).tools(), query, limit));
    }
}
