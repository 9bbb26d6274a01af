package dev.codemode.sandbox;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The JVM options that make a worker quick. None is needed for it to work.
 *
 * <p>Most of what a run does, it does once. Left alone, the JVM would profile all of that and spend a core on optimising
 * it for the first twenty seconds, during which runs take twice as long. So the start-up cache is recorded with the quick
 * compiler alone, whose code is then used from the start and for good. Only the interpreter's innermost parts are kept
 * out of the recording, and so get optimised when a script works them hard.
 */
public final class WorkerTuning {
    private static final String CACHE = "codemode.worker.cache";
    private static final String RECORDING = "codemode.worker.recording";

    private static final List<String> ALWAYS = List.of(
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-PrintWarnings",
            // Compiling, and making contexts ahead, then give way to scripts.
            "-XX:ThreadPriorityPolicy=1",
            "-XX:CompilerThreadPriority=5",
            "-XX:TrimNativeHeapInterval=2000",
            "-Djdk.reflect.useNativeAccessorOnly=true");

    private static final List<String> COMPILE_EARLY = List.of(
            "-XX:Tier3InvocationThreshold=20",
            "-XX:Tier3MinInvocationThreshold=10",
            "-XX:Tier0InvokeNotifyFreqLog=4",
            "-XX:Tier0ProfileDelayFactor=1");

    private static final List<String> INNERMOST =
            List.of("com.oracle.truffle.js.nodes.*", "com.oracle.truffle.api.impl.*", "*TruffleJSON*");

    private WorkerTuning() {}

    /** Has this process's workers start from the cache. A JVM passes over one that does not fit it. */
    public static void useCache(Path file) {
        System.setProperty(CACHE, file.toString());
    }

    /** The option for a JVM whose only worker is to write the cache when it ends. */
    public static String optionToRecord(Path file) {
        return "-D" + RECORDING + "=" + file;
    }

    static boolean isRecording() {
        return System.getProperty(RECORDING) != null;
    }

    static List<String> options() {
        List<String> options = new ArrayList<>(ALWAYS);
        if (isRecording()) {
            options.addAll(COMPILE_EARLY);
            options.addAll(List.of("-XX:AOTCacheOutput=" + System.getProperty(RECORDING), "-XX:TieredStopAtLevel=1"));
            INNERMOST.forEach(classes -> options.add("-XX:CompileCommand=exclude," + classes + "::*"));
        } else if (System.getProperty(CACHE) != null) {
            options.addAll(COMPILE_EARLY);
            options.addAll(List.of("-XX:AOTCache=" + System.getProperty(CACHE), "-XX:ArchiveRelocationMode=0"));
        }
        return options;
    }
}
