package dev.codemode.benchmarks;

import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs the JMH benchmarks, and fails if ten times the input costs clearly more than ten times as much. */
public final class Timings {
    /** Ten, and room for noise and for caches. A cost that grew with the square would come to a hundred. */
    private static final double MAX_GROWTH = 15;

    private Timings() {}

    public static void main(String[] arguments) throws RunnerException, CommandLineOptionException {
        CommandLineOptions given = new CommandLineOptions(arguments);
        Collection<RunResult> results = new Runner(new OptionsBuilder()
                        .parent(given)
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.MILLISECONDS)
                        .shouldFailOnError(true)
                        // Else the larger size alone would pay for a heap that grows.
                        .jvmArgsPrepend("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch")
                        .forks(given.getForkCount().orElse(1))
                        .warmupIterations(given.getWarmupIterations().orElse(4))
                        .warmupTime(given.getWarmupTime().orElse(TimeValue.seconds(2)))
                        .measurementIterations(given.getMeasurementIterations().orElse(5))
                        .measurementTime(given.getMeasurementTime().orElse(TimeValue.seconds(1)))
                        .build())
                .run();
        Map<String, Double> small = new HashMap<>();
        boolean isLinear = true;
        for (RunResult result : results) {
            String name = result.getParams().getBenchmark();
            double score = result.getPrimaryResult().getScore();
            // Every other parameter is a size.
            boolean isKindOfWork = result.getParams().getParamsKeys().contains("name");
            Double before = isKindOfWork ? null : small.putIfAbsent(name, score);
            if (before != null) {
                System.out.printf(
                        Locale.ROOT, "%s costs %.1f times as much at ten times the size%n", name, score / before);
                isLinear &= score / before <= MAX_GROWTH;
            }
        }
        System.exit(isLinear ? 0 : 1);
    }
}
