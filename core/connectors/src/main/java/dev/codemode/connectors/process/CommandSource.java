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
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Command-line programs as tools. Each call is one process, started without a shell. */
public final class CommandSource implements ToolSource {
    private static final int ERROR_TAIL_BYTES = 4000;

    /** The text for the program's stdin has placeholders too. */
    public record Program(Tool tool, ArgumentTemplate template, String stdin) {}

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
                    command.program(), tree.process(), program.template().fill(program.stdin(), call.arguments()));
        } finally {
            tree.noteDescendants();
            tree.end(Duration.ZERO);
        }
    }

    private ToolResult complete(String program, Process process, String stdin) throws InterruptedException {
        Bounds.Deadline deadline = bounds.forCall();
        var _ = onPlatformThread(() -> {
            try (OutputStream input = process.getOutputStream()) {
                input.write(stdin.getBytes(UTF_8));
                return true;
            }
        });
        Future<String> errors = onPlatformThread(() -> tailOf(process.getErrorStream()));
        String output =
                new String(deadline.await(onPlatformThread(() -> bounds.readWhole(process.getInputStream()))), UTF_8);
        int status = deadline.await(process.onExit()).exitValue();
        if (status == 0) {
            return ToolResult.ofText(output);
        }
        String lastWords = deadline.await(errors).strip();
        return ToolResult.error(
                "%s exited with code %d%s".formatted(program, status, lastWords.isEmpty() ? "" : ": " + lastWords),
                Json.object().put("exitCode", status).set("stdout", Json.parseOrString(output)));
    }

    private static String tailOf(InputStream stream) throws IOException {
        byte[] before = {};
        byte[] last = stream.readNBytes(ERROR_TAIL_BYTES);
        while (last.length == ERROR_TAIL_BYTES) {
            before = last;
            last = stream.readNBytes(ERROR_TAIL_BYTES);
        }
        String tail = new String(
                ByteBuffer.allocate(before.length + last.length)
                        .put(before)
                        .put(last)
                        .array(),
                UTF_8);
        // From the start of a line, since half a secret would not be recognised.
        return before.length == 0 ? tail : tail.substring(tail.stripTrailing().indexOf('\n') + 1);
    }

    /** Pipes block in native code. */
    private static <T> Future<T> onPlatformThread(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        Thread.ofPlatform().daemon().start(task);
        return task;
    }
}
