package dev.codemode.cli.internal.terminal;

import dev.codemode.catalog.internal.Platform;
import java.io.IOException;
import java.net.URI;
import java.util.Optional;

/** The user's web browser. */
public final class Browser {
    private Browser() {}

    /**
     * With {@code $BROWSER}, or at a terminal with the system's. The browser is a command line, and the address stays one
     * argument whatever it holds.
     */
    public static void open(URI page) {
        Optional<String> browser = Optional.ofNullable(System.getenv("BROWSER"))
                .filter(command -> !command.isBlank())
                .or(() -> Optional.of(Invocation.current())
                        .filter(Invocation::hasTerminal)
                        .map(_ -> Platform.browserOpener()));
        if (browser.isPresent()) {
            try {
                new ProcessBuilder("sh", "-c", browser.get() + " \"$1\"", "sh", page.toString())
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start();
            } catch (IOException e) {
                Console.problem("warning: cannot open a browser: " + e.getMessage());
            }
        }
    }
}
