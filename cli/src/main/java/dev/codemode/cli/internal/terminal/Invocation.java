package dev.codemode.cli.internal.terminal;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** The process that a command was given to. In the daemon that is a client's, which the command's thread is bound to. */
public interface Invocation {
    ScopedValue<Invocation> CURRENT = ScopedValue.newInstance();

    /** Other threads have to be handed it. */
    static Invocation current() {
        return CURRENT.orElse(OwnProcess.INSTANCE);
    }

    /** Absolute. */
    Path directory();

    Map<String, String> environment();

    InputStream input();

    void print(String text);

    void printError(String text);

    /** Whether both stdin and stdout are one. */
    boolean hasTerminal();

    /** A line from the terminal, or nothing if its input has ended. */
    Optional<String> ask(String prompt) throws InterruptedException;

    /** What to say if the process that carries out the command dies, and this one does not. */
    default void leaveLastWords(String text) {}

    /** Nothing if it is empty. */
    default Optional<String> variable(String name) {
        return Optional.ofNullable(environment().get(name)).filter(value -> !value.isEmpty());
    }
}
