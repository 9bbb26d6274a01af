package dev.codemode.sandbox;

/** Each bound on runs, with the name of its setting, its default and its range. */
public enum Limit {
    TIMEOUT_MS("timeoutMs", 30_000, 1, 86_400_000),
    MAX_TIMEOUT_MS("maxTimeoutMs", 300_000, 1, 86_400_000),
    MEMORY_MB("memoryMb", 256, 48, 65_536),
    STACK_MB("stackMb", 16, 1, 512),
    MAX_CALLS("maxCalls", 1000, 0, 10_000_000),
    MAX_CONCURRENT_CALLS("maxConcurrentCalls", 64, 1, 10_000),
    MAX_TIMERS("maxTimers", 10_000, 0, 1_000_000),
    MAX_NESTING("maxNesting", 256, 8, 1000),
    MAX_SNIPPET_DEPTH("maxSnippetDepth", 8, 1, 100),
    CODE_CHARS("codeChars", 1_000_000, 1, 100_000_000),
    ARGUMENT_CHARS("argumentChars", 16_000_000, 2, 250_000_000),
    RESULT_CHARS("resultChars", 32_000_000, 4, 250_000_000),
    TOOL_RESULT_BYTES("toolResultBytes", 32_000_000, 1000, 250_000_000),
    LOG_CHARS("logChars", 5_000_000, 0, 250_000_000),
    OUTPUT_CHARS("outputChars", 20_000, 500, 250_000_000),
    MAX_WORKERS("maxWorkers", 4, 1, 256),
    RUNS_PER_WORKER("runsPerWorker", 64, 1, 1000),
    MAX_QUEUED("maxQueued", 100, 0, 100_000),
    DECLARATION_CHARS("declarationChars", 4000, 1000, 250_000_000),
    BACKGROUND_TIMEOUT_MS("backgroundTimeoutMs", 3_600_000, 1, 86_400_000);

    private final String setting;
    private final int defaultValue;
    private final int min;
    private final int max;

    Limit(String setting, int defaultValue, int min, int max) {
        this.setting = setting;
        this.defaultValue = defaultValue;
        this.min = min;
        this.max = max;
    }

    /** The key under {@code codemode.limits}. */
    public String setting() {
        return setting;
    }

    public int defaultValue() {
        return defaultValue;
    }

    public int min() {
        return min;
    }

    public int max() {
        return max;
    }
}
