package dev.codemode.benchmarks;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A small made-up project for the token tasks, the same each time. */
final class Workspace {
    private static final List<String> AREAS = List.of("billing", "search", "login", "export", "mail", "upload");
    private static final List<String> ERRORS = List.of("timeout", "connection refused", "disk full", "bad token");

    private final Path root;
    private final SplittableRandom random = new SplittableRandom(1);

    private Workspace(Path root) {
        this.root = root;
    }

    static void fill(Path root) throws IOException {
        Workspace workspace = new Workspace(root);
        workspace.write("VERSION", 1, _ -> "4.2.0");
        workspace.write(
                "services.csv",
                41,
                line -> line == 0
                        ? "name,team,tier"
                        : "service-%d,%s,%d".formatted(line, workspace.any(AREAS), 1 + line % 3));
        for (String area : AREAS) {
            workspace.write("logs/" + area + ".log", 100, workspace::logLine);
            workspace.write("src/" + area + ".js", 40, line -> workspace.sourceLine(area, line));
        }
    }

    /** What the memory server knows at the start. */
    static String graph() {
        return IntStream.range(0, 30)
                .mapToObj(n ->
                        "{\"type\":\"entity\",\"name\":\"incident-%d\",\"entityType\":\"incident\",\"observations\":[\"area: %s\",\"cause: %s\",\"minutes: %d\"]}"
                                .formatted(
                                        n, AREAS.get(n % AREAS.size()), ERRORS.get(n % ERRORS.size()), 5 + n * 7 % 50))
                .collect(joining("\n"));
    }

    private String logLine(int line) {
        String event = random.nextInt(10) == 0
                ? "ERROR " + any(ERRORS)
                : "INFO GET /api/%s/%d 200 %d ms".formatted(any(AREAS), random.nextInt(10_000), random.nextInt(300));
        return "2026-03-02T10:%02d:%02dZ %s".formatted(line / 60, line % 60, event);
    }

    private String sourceLine(String area, int line) {
        return switch (random.nextInt(20)) {
            case 0 -> "// TODO: handle " + any(ERRORS) + " in step " + line;
            case 1 -> "const page%d = await fetchJson(\"/api/%s\");".formatted(line, area);
            default -> "export const %sStep%d = (input) => ({ ...input, step: %<d });".formatted(area, line);
        };
    }

    private String any(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void write(String name, int lines, IntFunction<String> line) throws IOException {
        Path file = root.resolve(name);
        Files.createDirectories(file.resolveSibling(""));
        Files.write(file, IntStream.range(0, lines).mapToObj(line).toList());
    }
}
