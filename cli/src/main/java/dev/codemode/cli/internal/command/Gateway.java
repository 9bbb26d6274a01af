package dev.codemode.cli.internal.command;

import dev.codemode.catalog.internal.CommandHints;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Invocation;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Configuration;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that every command shares, and the gateway that they describe. */
public final class Gateway {
    /** The name under which the root command has these options. */
    public static final String MIXIN = "gateway";

    private static final long FINAL_OUTPUT_MILLIS = 500;

    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile Runnable beforeClosing = () -> {};
    private @Nullable Codemode opened;
    private final Placement placement;
    private Optional<String> session = Optional.empty();

    @Option(
            names = "--config",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            description =
                    "The configuration. Default: $CODEMODE_CONFIG, $MCP_CONFIG_PATH, then config.json in the home.")
    private @Nullable Path config;

    @Option(
            names = "--files",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            description = "Add a read-only server named files, for this folder.")
    private @Nullable Path files;

    @Option(
            names = "--roots",
            split = ",",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            description = "Give servers these folders as their roots.")
    private List<Path> roots = new ArrayList<>();

    /** The launcher has acted on it already. */
    @Option(
            names = "--no-daemon",
            scope = ScopeType.INHERIT,
            description = "Do it in this process, as CODEMODE_DAEMON=off does.")
    @SuppressWarnings("UnusedVariable")
    private boolean noDaemon;

    public Gateway(Placement placement) {
        this.placement = placement;
    }

    public Placement placement() {
        return placement;
    }

    /** Has to come before the gateway is opened. */
    public void useServersOf(Optional<String> session) {
        this.session = session;
    }

    public Configuration configuration() {
        return builder().configuration();
    }

    public Codemode open() {
        return opened == null ? open(UnaryOperator.identity()) : opened;
    }

    /** The gateway is closed when the process ends, by Ctrl-C too. */
    public Codemode open(UnaryOperator<Codemode.Builder> more) {
        Codemode codemode = more.apply(builder()).build();
        opened = codemode;
        placement.startLog(codemode);
        beforeExit(() -> {
            beforeClosing.run();
            codemode.close();
        });
        codemode.warnings().forEach(warning -> Console.problem("warning: " + warning));
        return codemode;
    }

    /** What has to happen first when the process is told to end. */
    public void beforeClosing(Runnable action) {
        beforeClosing = action;
    }

    public void commandEnded() {
        ended.countDown();
    }

    /** The options that chose this gateway, for the commands that a message suggests. */
    CommandHints hints() {
        List<String> options = new ArrayList<>(CommandHints.ofConfig(
                        Optional.ofNullable(config).map(Invocation.current().directory()::resolve))
                .options());
        Optional.ofNullable(files).ifPresent(folder -> options.addAll(List.of("--files", folder.toString())));
        roots.forEach(folder -> options.addAll(List.of("--roots", folder.toString())));
        return new CommandHints(options);
    }

    /** After Ctrl-C, and this action, the command still gets to say which of its writes were made. */
    void beforeExit(Runnable action) {
        placement.onInterrupt(() -> {
            action.run();
            awaitFinalOutput();
        });
    }

    private void awaitFinalOutput() {
        try {
            var _ = ended.await(FINAL_OUTPUT_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private Codemode.Builder builder() {
        Codemode.Builder builder = placement.builder(session);
        Optional.ofNullable(config).ifPresent(builder::config);
        Optional.ofNullable(files).ifPresent(builder::files);
        roots.forEach(builder::root);
        return builder;
    }
}
