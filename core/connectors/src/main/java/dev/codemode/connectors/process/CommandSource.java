package dev.codemode.connectors.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.Bounds;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import tools.jackson.databind.node.ObjectNode;

/** Command-line programs as tools. Each call is one process, started without a shell. */
public final class CommandSource implements ToolSource {

    /**
     * One tool.
     *
     * @param stdin the text for the program's input, which has placeholders too
     * @param exitCodes those that are no failure
     */
    public record Program(Tool tool, ArgumentTemplate template, String stdin, Set<Integer> exitCodes) {
        /** A program that succeeds only with 0. */
        public Program(Tool tool, ArgumentTemplate template, String stdin) {
            this(tool, template, stdin, Set.of(0));
        }
    }

    private final String name;
    private final List<Program> programs;
    private final ServerCommand setting;
    private final Bounds bounds;
    private final CompletableFuture<Listing> listing;

    /** The setting gives the directory and the environment. */
    public CommandSource(String name, List<Program> programs, ServerCommand setting, Bounds bounds) {
        this.name = name;
        this.programs = List.copyOf(programs);
        this.setting = setting;
        this.bounds = bounds;
        this.listing = CompletableFuture.completedFuture(
                new Listing("", programs.stream().map(Program::tool).toList()));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return listing;
    }

    @Override
    public List<String> warnings() {
        return programs.stream()
                .flatMap(program -> program.template().groups().stream()
                        .limit(1)
                        .flatMap(words -> setting.withWords(words).obstacle().stream())
                        .map(why -> program.tool().name() + " cannot run: " + why))
                .toList();
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        Program program = programs.stream()
                .filter(candidate -> candidate.tool().name().equals(call.tool().name()))
                .findFirst()
                .orElseThrow();
        ServerCommand command;
        ProcessTree tree;
        try {
            command = setting.withWords(program.template().fill(call.arguments()));
            tree = command.start();
        } catch (IllegalArgumentException e) {
            return ToolResult.error(String.valueOf(e.getMessage()));
        } catch (IOException e) {
            throw new SourceException(SourceException.Kind.UNAVAILABLE, String.valueOf(e.getMessage()));
        }
        try {
            call.onSent().run();
            return complete(
                    program,
                    command.program(),
                    tree.process(),
                    program.template().fill(program.stdin(), call.arguments()));
        } finally {
            tree.noteDescendants();
            tree.end(Duration.ZERO);
        }
    }

    private ToolResult complete(Program program, String executable, Process process, String stdin)
            throws InterruptedException {
        Bounds.Deadline deadline = bounds.forCall();
        var _ = onPlatformThread(() -> {
            try (OutputStream input = process.getOutputStream()) {
                input.write(stdin.getBytes(UTF_8));
                return true;
            }
        });
        ErrorTail errors = new ErrorTail(executable, process.getErrorStream());
        byte[] bytes = deadline.await(onPlatformThread(() -> bounds.readWhole(process.getInputStream())));
        String output = new String(bytes, UTF_8);
        int status = deadline.await(process.onExit()).exitValue();
        String stderr = errors.afterExit();
        ToolResult result = program.exitCodes().contains(status)
                ? ToolResult.ofText(output)
                : ToolResult.error(
                        "%s exited with code %d%s"
                                .formatted(executable, status, stderr.isBlank() ? "" : ": " + stderr.strip()),
                        Json.object().put("exitCode", status).set("stdout", Json.parseOrString(output)));
        ObjectNode raw = result.raw().asObject().put("exitCode", status).put("stderr", stderr);
        if (output.indexOf('\uFFFD') >= 0) {
            // Not all of it may have been UTF-8.
            raw.put("stdoutBase64", Base64.getEncoder().encodeToString(bytes));
        }
        return result;
    }

    /** Pipes block in native code. */
    private static <T> Future<T> onPlatformThread(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        Thread.ofPlatform().daemon().start(task);
        return task;
    }
}
