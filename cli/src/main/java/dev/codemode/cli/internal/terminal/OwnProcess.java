package dev.codemode.cli.internal.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** This process. It prints in UTF-8 whatever the locale says. */
final class OwnProcess implements Invocation {
    static final OwnProcess INSTANCE = new OwnProcess();

    private final PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    private final PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);

    private OwnProcess() {}

    @Override
    public Path directory() {
        return Path.of("").toAbsolutePath();
    }

    @Override
    public Map<String, String> environment() {
        return System.getenv();
    }

    @Override
    public InputStream input() {
        return System.in;
    }

    @Override
    public void print(String text) {
        out.print(text);
    }

    @Override
    public void printError(String text) {
        err.print(text);
    }

    @Override
    public boolean hasTerminal() {
        return terminal().isPresent();
    }

    @Override
    public Optional<String> ask(String prompt) throws InterruptedException {
        // Reading a terminal cannot be interrupted, so it is left to a thread that can be abandoned.
        FutureTask<Optional<String>> answer =
                new FutureTask<>(() -> terminal().map(console -> console.readLine("%s", prompt)));
        Thread.ofPlatform().daemon().start(answer);
        try {
            return answer.get();
        } catch (ExecutionException _) {
            return Optional.empty();
        }
    }

    private static Optional<java.io.Console> terminal() {
        return Optional.ofNullable(System.console()).filter(java.io.Console::isTerminal);
    }
}
