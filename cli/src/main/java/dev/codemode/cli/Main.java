package dev.codemode.cli;

import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Gateway;
import dev.codemode.cli.internal.command.OwnPlacement;
import dev.codemode.cli.internal.command.Placement;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.config.AddCommand;
import dev.codemode.cli.internal.config.AuthCommand;
import dev.codemode.cli.internal.config.ConfigCommands;
import dev.codemode.cli.internal.config.MarksCommand;
import dev.codemode.cli.internal.config.SecretsCommand;
import dev.codemode.cli.internal.config.ServerCommands;
import dev.codemode.cli.internal.daemon.Daemon;
import dev.codemode.cli.internal.daemon.DaemonCommand;
import dev.codemode.cli.internal.logging.LogFile;
import dev.codemode.cli.internal.runs.AuditCommand;
import dev.codemode.cli.internal.runs.CodeCommand;
import dev.codemode.cli.internal.runs.DecideCommand;
import dev.codemode.cli.internal.runs.EvalCommand;
import dev.codemode.cli.internal.runs.PlanCommand;
import dev.codemode.cli.internal.runs.RunsCommand;
import dev.codemode.cli.internal.runs.UndoCommand;
import dev.codemode.cli.internal.server.ConsoleCommand;
import dev.codemode.cli.internal.server.JobsCommand;
import dev.codemode.cli.internal.server.MigrateCommand;
import dev.codemode.cli.internal.server.ServeCommand;
import dev.codemode.cli.internal.server.TriggersCommand;
import dev.codemode.cli.internal.snippets.SnippetRunCommand;
import dev.codemode.cli.internal.snippets.SnippetsCommand;
import dev.codemode.cli.internal.startup.OptimizeCommand;
import dev.codemode.cli.internal.startup.StartupCache;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.tools.SearchCommand;
import dev.codemode.cli.internal.tools.ToolsCommand;
import dev.codemode.cli.internal.tools.TypesCommand;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.runtime.Codemode;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.store.StoreException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The command line. */
@Command(
        name = "codemode",
        description = "A code-mode gateway for MCP: agents call many tools from one sandboxed script.",
        scope = ScopeType.INHERIT,
        abbreviateSynopsis = true,
        requiredOptionMarker = '*',
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class)
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            EvalCommand.class,
            ServeCommand.class,
            ConsoleCommand.class,
            ConfigCommands.Init.class,
            ConfigCommands.Import.class,
            AddCommand.class,
            ServerCommands.Remove.class,
            ServerCommands.ListServers.class,
            ConfigCommands.Validate.class,
            ServerCommands.Test.class,
            MarksCommand.class,
            AuthCommand.class,
            SecretsCommand.class,
            ConfigCommands.ExportServers.class,
            ServerCommands.CallTool.class,
            PlanCommand.class,
            CodeCommand.class,
            TypesCommand.class,
            SearchCommand.class,
            ToolsCommand.class,
            SnippetsCommand.class,
            RunsCommand.class,
            DecideCommand.Approve.class,
            DecideCommand.Reject.class,
            UndoCommand.class,
            AuditCommand.class,
            JobsCommand.class,
            TriggersCommand.class,
            MigrateCommand.class,
            DaemonCommand.class,
            CompletionCommand.class,
            OptimizeCommand.class);
    private static final Set<String> RUNNING_SCRIPTS = Set.of("serve", "eval", "call", "plan", "code", "undo");

    @CommandLine.Mixin(name = Gateway.MIXIN)
    private final Gateway gateway;

    Main(Placement placement) {
        this.gateway = new Gateway(placement);
    }

    public static void main(String[] arguments) {
        LogFile.choose();
        List<String> words = List.of(arguments);
        String first = words.isEmpty() ? "" : words.getFirst();
        Optional<StartupCache> cache = StartupCache.configured();
        cache.ifPresent(StartupCache::offerToWorkers);
        boolean isDaemon = words.equals(List.of("daemon", "alone"))
                || (words.size() == 4 && words.subList(0, 2).equals(List.of("daemon", "run")));
        if (isDaemon
                || (RUNNING_SCRIPTS.contains(first)
                        && words.stream().noneMatch(word -> word.startsWith("--remote") || word.equals("--help")))) {
            Codemode.builder().startWorkerEarly();
        }
        LogFile.silence();
        cache.filter(_ -> !first.equals("optimize")).ifPresent(StartupCache::renewInBackground);
        System.exit(isDaemon ? beDaemon(words) : run(words, new OwnPlacement()));
    }

    /** The thin client starts these two, and no user does. */
    private static int beDaemon(List<String> words) {
        try {
            if (words.get(1).equals("alone")) {
                new Daemon(Main::run).serveAlone();
            } else {
                new Daemon(Main::run).serve(Path.of(words.get(2)), words.get(3));
            }
            return ExitStatus.DONE;
        } catch (IOException | InterruptedException | RuntimeException e) {
            return report(e);
        }
    }

    private static int run(List<String> words, Placement placement) {
        Main main = new Main(placement);
        try {
            // This is how agents start it, and loading the parser would hold them up for a tenth of a second.
            return words.equals(List.of("serve"))
                    ? main.serve()
                    : main.execute(words.isEmpty() ? "" : words.getFirst(), words.toArray(String[]::new));
        } finally {
            main.gateway.commandEnded();
        }
    }

    private int serve() {
        try {
            return new ServeCommand().serve(gateway);
        } catch (IOException | InterruptedException | RuntimeException e) {
            return report(e);
        }
    }

    private int execute(String first, String[] arguments) {
        CommandLine commandLine = new CommandLine(this);
        commandsFor(first).forEach(commandLine::addSubcommand);
        commandLine
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionStrategy(this::dispatch)
                .setParameterExceptionHandler((problem, _) -> reportUsage(problem))
                .setExecutionExceptionHandler((problem, _, _) -> report(problem));
        // A script may start with a minus sign.
        Optional.ofNullable(commandLine.getSubcommands().get("eval"))
                .ifPresent(eval -> eval.setUnmatchedOptionsArePositionalParams(true));
        return commandLine.execute(arguments);
    }

    /** Reading every command's annotations would take longer than most commands do. */
    private static List<Class<?>> commandsFor(String first) {
        return COMMANDS.stream()
                .filter(command -> command != CompletionCommand.class
                        && Objects.requireNonNull(command.getAnnotation(Command.class))
                                .name()
                                .equals(first))
                .findFirst()
                .<List<Class<?>>>map(List::of)
                .orElse(COMMANDS);
    }

    /** A snippet has help of its own. */
    private int dispatch(CommandLine.ParseResult parsed) {
        CommandLine last = parsed.asCommandLineList().getLast();
        if (last.getCommand() instanceof Subcommand command) {
            gateway.useServersOf(command.session());
        }
        if (last.isUsageHelpRequested() && last.getCommand() instanceof SnippetRunCommand run && run.namesSnippet()) {
            try {
                return run.printHelp();
            } catch (RuntimeException | IOException | InterruptedException e) {
                return report(e);
            }
        }
        return new CommandLine.RunLast().execute(parsed);
    }

    private static int reportUsage(ParameterException problem) {
        Console.problem(String.valueOf(problem.getMessage()));
        CommandLine command = problem.getCommandLine();
        Console.note(
                command.getSubcommands().isEmpty()
                        ? "See " + command.getCommandSpec().qualifiedName() + " --help"
                        : command.getUsageMessage(CommandLine.Help.Ansi.OFF));
        return ExitStatus.USAGE;
    }

    private static int report(Exception problem) {
        if (problem instanceof ConfigException || problem instanceof IllegalArgumentException) {
            Console.problem(String.valueOf(problem.getMessage()));
            return ExitStatus.USAGE;
        }
        System.getLogger(Main.class.getName()).log(System.Logger.Level.ERROR, "the command failed", problem);
        boolean expected = problem instanceof StoreException || problem instanceof IOException;
        Console.problem(
                expected
                        ? String.valueOf(problem.getMessage())
                        : "internal error; the log under the home has the details");
        return ExitStatus.FAILED;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() throws IOException {
            boolean compiles = Sandbox.compilesScripts(
                    () -> Codemode.builder().configuration().home().resolve("workers"));
            return new String[] {
                "codemode " + Main.class.getPackage().getImplementationVersion(),
                "Java " + Runtime.version().toString().replaceFirst("[+-].*", "") + "; GraalJS "
                        + (compiles
                                ? "with the optimising Graal runtime"
                                : "interpreted, as this JDK has no Graal compiler for it"),
                "Start-up cache: "
                        + StartupCache.configured()
                                .map(cache -> cache.isReady() ? "ready" : "not made yet")
                                .orElse("off")
            };
        }
    }
}
