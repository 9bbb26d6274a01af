package dev.codemode.cli;

import dev.codemode.connectors.config.ConfigException;
import dev.codemode.store.StoreException;
import java.io.IOException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The command line. */
@Command(
        name = "codemode",
        description = "A code-mode gateway for MCP: agents call many tools from one sandboxed script.",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        subcommands = {
            EvalCommand.class,
            ServeCommand.class,
            ConfigCommands.Init.class,
            ConfigCommands.Import.class,
            AddCommand.class,
            ServerCommands.Remove.class,
            ServerCommands.ListServers.class,
            ConfigCommands.Validate.class,
            ServerCommands.Test.class,
            AuthCommand.class,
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
            JobsCommand.class,
            TriggersCommand.class,
            MigrateCommand.class
        })
public final class Main {

    @CommandLine.Mixin
    final Gateway gateway = new Gateway();

    private Main() {}

    public static void main(String[] arguments) {
        LogFile.silence();
        Main main = new Main();
        CommandLine commandLine = new CommandLine(main)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionStrategy(Main::execute)
                .setParameterExceptionHandler((problem, _) -> reportUsage(problem))
                .setExecutionExceptionHandler((problem, _, _) -> report(problem));
        // A script may start with a minus sign.
        Objects.requireNonNull(commandLine.getSubcommands().get("eval")).setUnmatchedOptionsArePositionalParams(true);
        int status = commandLine.execute(arguments);
        main.gateway.commandEnded();
        System.exit(status);
    }

    /** A snippet has help of its own. */
    private static int execute(CommandLine.ParseResult parsed) {
        CommandLine last = parsed.asCommandLineList().getLast();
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
        public String[] getVersion() {
            return new String[] {"codemode " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
