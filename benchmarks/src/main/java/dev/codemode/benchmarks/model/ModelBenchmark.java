package dev.codemode.benchmarks.model;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.store.FileTree;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command {@code bin/bench model}. */
@Command(
        name = "bin/bench model",
        sortOptions = false,
        description = "Has the model of codemode.model do tasks on local servers, in code mode and directly.")
public final class ModelBenchmark implements Callable<Integer> {
    private static final int STOPPED = 1;
    private static final int UNUSABLE = 2;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Where codemode.model is set. Default: as for codemode.")
    private @Nullable Path config;

    @Option(names = "--jobs", split = ",", paramLabel = "JOB", description = "Only these jobs.")
    private List<String> jobNames = new ArrayList<>();

    @Option(names = "--mode", paramLabel = "MODE", description = "Only code, or only direct.")
    private @Nullable Mode onlyMode;

    @Option(
            names = "--passes",
            paramLabel = "N",
            defaultValue = "4",
            description = "How often each job is asked, 1 to 5. Default: ${DEFAULT-VALUE}.")
    private int passes;

    @Option(
            names = "--max-rounds",
            paramLabel = "N",
            defaultValue = "50",
            description = "Fail a task after so many answers. Default: ${DEFAULT-VALUE}.")
    private int maxRounds;

    @Option(
            names = "--max-tokens",
            paramLabel = "N",
            defaultValue = "500000",
            description = "Fail a task after so many tokens. Default: ${DEFAULT-VALUE}.")
    private long maxTokens;

    @Option(
            names = "--budget",
            paramLabel = "N",
            defaultValue = "10000000",
            description = "Begin no task after so many tokens in all. Default: ${DEFAULT-VALUE}.")
    private long budget;

    @Option(
            names = "--keep",
            paramLabel = "FOLDER",
            description = "Work in this new folder, and leave the gateway's home there.")
    private @Nullable Path keep;

    @Option(names = "--json", description = "Print JSON, with every call and reply.")
    private boolean json;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private final Path checkout;
    private final Map<String, String> environment;
    private final PrintWriter out;
    private final PrintWriter err;

    private ModelBenchmark(Path checkout, Map<String, String> environment, PrintWriter out, PrintWriter err) {
        this.checkout = checkout;
        this.environment = environment;
        this.out = out;
        this.err = err;
    }

    public static void main(String[] arguments) {
        System.exit(execute(
                Path.of(System.getProperty("codemode.root")),
                System.getenv(),
                new PrintWriter(System.out, true, System.out.charset()),
                new PrintWriter(System.err, true, System.err.charset()),
                arguments));
    }

    /** Returns the exit status. A task that the model fails is a result, and leaves it at 0. */
    static int execute(
            Path checkout, Map<String, String> environment, PrintWriter out, PrintWriter err, String... arguments) {
        Logger.getLogger("").setLevel(Level.WARNING);
        return new CommandLine(new ModelBenchmark(checkout, environment, out, err))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(out)
                .setErr(err)
                .execute(arguments);
    }

    @Override
    public Integer call() throws InterruptedException {
        try {
            checkOptions();
            Path scratch =
                    (keep == null ? Files.createTempDirectory("bench") : Files.createDirectories(keep)).toRealPath();
            try {
                Agent agent = new Agent(UserModel.read(config, scratch, environment), maxRounds, maxTokens);
                return print(run(new TaskRunner(agent, checkout, scratch, environment)));
            } finally {
                // A folder in which nothing was done would only be in the way of the next try.
                if (keep == null || Files.notExists(scratch.resolve("office"))) {
                    FileTree.delete(scratch);
                }
            }
        } catch (BenchmarkException | ConfigException | IOException e) {
            err.println("bench: " + (e instanceof IOException ? e : e.getMessage()));
            return UNUSABLE;
        }
    }

    private void checkOptions() {
        for (String name : jobNames) {
            if (Job.ALL.stream().noneMatch(job -> job.name().equals(name))) {
                throw new BenchmarkException("there is no job named " + name + ". The jobs are "
                        + Job.ALL.stream().map(Job::name).collect(joining(", ")));
            }
        }
        if (passes < 1 || passes > Job.MAX_PASSES) {
            throw new BenchmarkException("--passes must be from 1 to " + Job.MAX_PASSES);
        }
        if (maxRounds < 1 || maxTokens < 1 || budget < 1) {
            throw new BenchmarkException("--max-rounds, --max-tokens and --budget must be at least 1");
        }
        if (keep != null && Files.exists(keep, LinkOption.NOFOLLOW_LINKS)) {
            throw new BenchmarkException("--keep needs a new folder, and " + keep + " exists");
        }
    }

    /** What was measured before a stop has been paid for, so it is reported all the same. */
    private Report run(TaskRunner runner) throws InterruptedException {
        List<Job> jobs = Job.ALL.stream()
                .filter(job -> jobNames.isEmpty() || jobNames.contains(job.name()))
                .toList();
        List<Mode> modes = onlyMode == null ? List.of(Mode.values()) : List.of(onlyMode);
        List<Attempt> attempts = new ArrayList<>();
        try {
            for (int pass = 0; pass < passes; pass++) {
                for (Job job : jobs) {
                    for (Mode mode : modes) {
                        checkBudget(attempts);
                        Attempt attempt = runner.attempt(job, pass, mode);
                        attempts.add(attempt);
                        err.printf(
                                "[%d/%d] %s: %s%n",
                                attempts.size(),
                                passes * jobs.size() * modes.size(),
                                attempt.title(),
                                attempt.succeeded()
                                        ? "right"
                                        : attempt.problems().getFirst());
                    }
                }
            }
            return new Report(attempts, Optional.empty());
        } catch (BenchmarkException | IOException e) {
            return new Report(
                    attempts, Optional.of(e instanceof BenchmarkException own ? own.getMessage() : e.toString()));
        }
    }

    private void checkBudget(List<Attempt> attempts) {
        if (attempts.stream()
                        .mapToLong(attempt -> attempt.chat().tokens().total())
                        .sum()
                >= budget) {
            throw new BenchmarkException("the --budget of " + budget + " tokens is spent");
        }
    }

    private int print(Report report) {
        if (json) {
            out.println(Json.write(report.json()));
        } else if (!report.attempts().isEmpty()) {
            out.print(report.tables());
        }
        out.flush();
        report.stopped().ifPresent(why -> err.println("bench: " + why));
        return report.stopped().isPresent() ? STOPPED : 0;
    }
}
