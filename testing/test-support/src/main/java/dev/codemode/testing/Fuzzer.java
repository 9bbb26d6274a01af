package dev.codemode.testing;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * Feeds a parser with damaged and spliced copies of sound inputs, from a fixed seed. For a longer search, give the tests
 * {@code -Dfuzz.times=100}, which multiplies the rounds, and another {@code -Dfuzz.seed}.
 */
public final class Fuzzer {
    /** Far more than any sound parser needs for these sizes, and far less than a quadratic one does. */
    private static final Duration HANG = Duration.ofSeconds(10);

    private static final int LONG_CHARS = 200_000;
    private static final List<String> ODD = List.of(
            "\n", "\r", "\r\n", " ", "\t", "\0", "\u00A0", "\uFEFF", "\u2028", "\uD800", "é", "\"", "'", "\\", "/", "*",
            "{", "}", "[", "]", ",", ":", "$", "-1", "1e999", "null");

    /** Throws for an input that it handles wrongly. */
    public interface Check {
        void accept(String input) throws Exception;
    }

    private final Random random = new Random(Long.getLong("fuzz.seed", 1));
    private final List<String> samples;
    private final List<String> pieces;

    /** The pieces are what the format gives a meaning to. */
    public Fuzzer(List<String> samples, String... pieces) {
        this.samples = List.copyOf(samples);
        this.pieces = Stream.concat(ODD.stream(), Stream.of(pieces)).toList();
    }

    public Random random() {
        return random;
    }

    public void run(int rounds, Check check) throws InterruptedException {
        ExecutorService parser =
                Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().factory());
        try {
            for (long round = 0; round < rounds * Long.getLong("fuzz.times", 1); round++) {
                String input = next();
                try {
                    parser.submit(() -> {
                                check.accept(input);
                                return true;
                            })
                            .get(HANG.toSeconds(), TimeUnit.SECONDS);
                } catch (ExecutionException | TimeoutException e) {
                    throw new AssertionError(
                            "round %d fails on %s".formatted(round, shown(input)),
                            e.getCause() == null ? e : e.getCause());
                }
            }
        } finally {
            parser.shutdownNow();
        }
    }

    private String next() {
        StringBuilder text = new StringBuilder(any(samples));
        for (int edits = random.nextInt(6); edits > 0; edits--) {
            int start = random.nextInt(text.length() + 1);
            int end = Math.min(text.length(), start + random.nextInt(8));
            String other = any(samples);
            switch (random.nextInt(8)) {
                case 0, 1 -> text.delete(start, end);
                case 2 -> text.insert(start, other.substring(random.nextInt(other.length())));
                case 3 -> text.replace(start, end, any(pieces));
                case 4 -> text.insert(start, text.substring(start, end));
                default -> text.insert(start, any(pieces));
            }
        }
        if (random.nextInt(50) == 0) {
            String unit = any(pieces) + (random.nextBoolean() ? any(pieces) : "");
            text.insert(random.nextInt(text.length() + 1), unit.repeat(LONG_CHARS / unit.length()));
        }
        return text.toString();
    }

    private String any(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String shown(String input) {
        String cut =
                input.length() < 1000 ? input : input.substring(0, 400) + " … " + input.substring(input.length() - 400);
        return cut.chars()
                .mapToObj(c -> c >= ' ' && c <= '~' ? Character.toString(c) : "\\u%04x".formatted(c))
                .collect(joining());
    }
}
