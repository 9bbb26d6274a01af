package dev.codemode.benchmarks.model;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import dev.codemode.benchmarks.model.OfficeState.Kind;
import dev.codemode.benchmarks.model.OfficeState.RecordKey;
import dev.codemode.catalog.Json;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** The tasks on the filesystem server. */
final class FileTasks {
    private FileTasks() {}

    static Task logErrors(OfficeState state, int pass) {
        String folder = state.inside("logs", Kind.FOLDER).get(pass);
        return Task.question(
                "How many ERROR lines does each log file in the folder %s have?".formatted(folder),
                "{\"<file name without its folder>\": <number>}",
                state.inside(folder, Kind.FILE).stream()
                        .collect(toMap(
                                FileTasks::name,
                                file -> state.lines(file)
                                        .filter(line -> line.contains(" ERROR "))
                                        .count())),
                Comparison.ANY_ORDER);
    }

    static Task regionRevenue(OfficeState state, int pass) {
        String file = state.inside("sales", Kind.FILE).get(pass);
        return Task.question(
                "What is the revenue of each region in the file %s, to the cent? A row's revenue is its units times its unit price."
                        .formatted(file),
                "{\"<region>\": <number>}",
                state.lines(file)
                        .skip(1)
                        .map(line -> line.split(",", -1))
                        .collect(toMap(
                                row -> row[1],
                                row -> new BigDecimal(row[3]).multiply(new BigDecimal(row[4])),
                                BigDecimal::add)),
                Comparison.ANY_ORDER);
    }

    static Task archiveTmp(OfficeState state, int pass) {
        String inbox = state.inside("inbox", Kind.FOLDER).get(pass);
        String archive = "archive/" + name(inbox);
        Map<RecordKey, JsonNode> changes = new HashMap<>();
        for (String file : state.inside(inbox, Kind.FILE)) {
            if (file.endsWith(".tmp")) {
                changes.put(Kind.FILE.named(file), Task.GONE);
                changes.put(Kind.FILE.named(archive + "/" + name(file)), state.get(Kind.FILE, file));
            }
        }
        return Task.change(
                "Move the .tmp files in the folder %s to the folder %s, keeping their names.".formatted(inbox, archive),
                changes);
    }

    static Task todoReport(OfficeState state, int pass) {
        String project = state.inside("projects", Kind.FOLDER).get(pass);
        String report = "reports/" + name(project) + "-todos.txt";
        String todos = state.inside(project, Kind.FILE).stream()
                .flatMap(state::lines)
                .filter(line -> line.startsWith("TODO"))
                .collect(joining("\n"));
        return Task.change(
                "Gather the TODO lines of the files in the folder %s into the new file %s. Take the files in alphabetical order, copy each line as it is, repeats too, and add nothing else."
                        .formatted(project, report),
                Map.of(Kind.FILE.named(report), Json.string(todos)));
    }

    private static String name(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
