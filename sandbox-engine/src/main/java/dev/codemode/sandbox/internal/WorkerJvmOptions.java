package dev.codemode.sandbox.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The JVM options that make a worker quick. */
public final class WorkerJvmOptions {
    /** The system property that names the cache that workers start from. */
    public static final String CACHE = "codemode.worker.cache";

    /** The system property that names the cache that a worker is to write. */
    public static final String RECORDING = "codemode.worker.recording";

    /** After the name of a cache, this makes that of the file with its class path. */
    public static final String CLASS_PATH_ENDING = ".classpath";

    /**
     * The system property that says that the cores may never be idle, as on a team server. Elsewhere compiling gives way
     * to scripts. There it would never get its turn.
     */
    private static final String BUSY = "codemode.busy";

    private static final List<String> ALWAYS = List.of(
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-PrintWarnings",
            // Making contexts ahead then gives way to scripts.
            "-XX:ThreadPriorityPolicy=1",
            // Each tool call makes an Error to learn its line, and has no use for the Java frames.
            "-XX:-StackTraceInThrowable",
            "-XX:TrimNativeHeapInterval=2000",
            "-XX:-AOTReplayTraining",
            "-Djdk.reflect.useNativeAccessorOnly=true");

    /**
     * Most of what a run does, it does once. The optimising compiler would profile all of that and spend a core on it,
     * which slows short runs for the sake of long loops. Lower thresholds would have the quick one compile what only the
     * start needs, and delay the first result.
     */
    private static final List<String> QUICK_COMPILER_ONLY =
            List.of("-XX:TieredStopAtLevel=1", "-XX:CompileThresholdScaling=0.25");

    private static final List<String> BOTH_COMPILERS = List.of(
            // The engine matches regular expressions in one long method, whose helpers would else not be inlined.
            "-XX:-ClipInlining",
            // The optimising compiler of JDK 25.0.3 has crashed on these classes. This leaves them to the quick one.
            "-XX:CompileCommand=quiet",
            "-XX:CompileCommand=MaxNodeLimit,dev.codemode.sandbox.worker.SureCallReader*::*,1",
            "-XX:CompileCommand=dontinline,dev.codemode.sandbox.worker.SureCallReader*::*");

    private WorkerJvmOptions() {}

    public static boolean isRecording() {
        return System.getProperty(RECORDING) != null;
    }

    /** With the Graal compiler, every worker has all the compilers. */
    public static boolean hasHeavyGear() {
        return !isRecording() && !WorkerClassPath.hasGraalCompiler();
    }

    /** The class path that the cache was made with. Finding it anew opens every jar, which would hold up the first worker. */
    public static Optional<String> cachedClassPath() {
        String cache = System.getProperty(CACHE);
        try {
            return cache == null ? Optional.empty() : Optional.of(Files.readString(Path.of(cache + CLASS_PATH_ENDING)));
        } catch (IOException _) {
            return Optional.empty();
        }
    }

    public static void recordClassPath(String classPath) throws IOException {
        if (isRecording()) {
            Files.writeString(Path.of(System.getProperty(RECORDING) + CLASS_PATH_ENDING), classPath);
        }
    }

    public static List<String> options(Gear gear) {
        List<String> options = new ArrayList<>(ALWAYS);
        if (!Boolean.getBoolean(BUSY)) {
            options.add("-XX:CompilerThreadPriority=8");
        }
        if (!WorkerClassPath.hasGraalCompiler()) {
            options.addAll(gear == Gear.LIGHT ? QUICK_COMPILER_ONLY : BOTH_COMPILERS);
        }

        if (isRecording()) {
            options.add("-XX:AOTCacheOutput=" + System.getProperty(RECORDING));
        } else if (System.getProperty(CACHE) != null) {
            options.addAll(List.of("-XX:AOTCache=" + System.getProperty(CACHE), "-XX:ArchiveRelocationMode=0"));
        }
        return options;
    }
}
