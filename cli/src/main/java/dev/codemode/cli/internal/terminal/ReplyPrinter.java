package dev.codemode.cli.internal.terminal;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.internal.CommandHints;
import dev.codemode.runtime.Reply;
import dev.codemode.sandbox.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Prints a reply. Images and sounds are saved under the home, and their paths take the place of their data. */
public record ReplyPrinter(Reply reply, Path home, CommandHints hints) {
    private static final String RESUME_ADVICE = "resume: \"";

    public void printJson() throws IOException {
        Console.result(Json.write(withSavedMedia()));
    }

    public void printForPerson() throws IOException {
        JsonNode json = withSavedMedia();
        reply.code().ifPresent(code -> Console.note(code.strip().indent(2)));
        reply.logs().forEach(Console::note);
        reply.warnings().forEach(warning -> Console.note("warning: " + warning));
        reply.promoted().ifPresent(name -> Console.note("saved as the snippet " + name));
        if (reply.ok()) {
            JsonNode result = json.path("result");
            Console.result(result.isString() ? result.stringValue() : Json.write(result));
        } else {
            printError(json.path("error"));
        }
        json.path("calls").forEach(call -> Console.note(Json.text(call.path("state")) + ": " + describe(call)));
        json.path("pending").forEach(call -> Console.note("waiting: " + describe(call)));
        boolean advisesResume = Json.text(json.at("/error/hint")).contains(RESUME_ADVICE);
        if (json.has("pending")) {
            suggest("To allow it: codemode approve %s && codemode eval --resume %s"
                    .formatted(reply.run(), reply.run()));
        } else if (reply.errorCode().equals(Optional.of(ErrorCode.STALE_READ))) {
            suggest("To go on with the fresh data: codemode eval --resume %s --reread".formatted(reply.run()));
            Console.note("Without --reread it goes ahead on the old data, and may overwrite the change.");
        } else if (advisesResume) {
            suggest("To carry on without repeating those: codemode eval --resume " + reply.run() + " [CODE]");
        } else if (reply.ok() && reply.calls().stream().anyMatch(call -> call.state() == Reply.Call.State.HELD)) {
            suggest("To send those: codemode eval --resume " + reply.run());
        }
    }

    public static String describe(JsonNode call) {
        return Json.text(call.path("tool")) + "(" + Json.write(call.path("args")) + ")"
                + (call.has("name") ? "  (" + Json.text(call.path("name")) + ")" : "");
    }

    private void suggest(String advice) {
        Console.note(hints.complete(advice));
    }

    private void printError(JsonNode error) {
        String line = error.has("line") ? " at line " + error.path("line") : "";
        Console.note(Json.text(error.path("code")) + line + ": " + Json.text(error.path("message")));
        if (error.has("data")) {
            Console.note("data: " + Json.write(error.path("data")));
        }
        // The advice on resuming is worded for an agent; a person gets the command instead.
        Json.text(error.path("hint"))
                .lines()
                .filter(advice -> !advice.contains(RESUME_ADVICE))
                .forEach(Console::note);
    }

    private JsonNode withSavedMedia() throws IOException {
        List<Path> files = new ArrayList<>();
        for (Reply.Media media : reply.media()) {
            String extension = media.mimeType().replaceAll("^[^/]*/(x-)?|[+;].*|[^\\w]", "");
            Path file = Files.createDirectories(home.resolve("media"))
                    .resolve("%s-%d.%s".formatted(reply.run().replaceAll("\\W", ""), files.size() + 1, extension));
            files.add(Files.write(file, media.bytes()));
            Console.note("saved " + file);
        }
        if (files.isEmpty()) {
            return reply.json();
        }
        JsonNode json = reply.json().deepCopy();
        for (JsonNode block : json.path("result").findParents("attachment")) {
            int number =
                    block.path("attachment").isInt() ? block.path("attachment").intValue() : 0;
            if (block.has("mimeType") && number >= 1 && number <= files.size()) {
                block.asObject().put("path", files.get(number - 1).toString()).remove("attachment");
            }
        }
        return json;
    }
}
