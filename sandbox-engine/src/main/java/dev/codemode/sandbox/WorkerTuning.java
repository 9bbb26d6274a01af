package dev.codemode.sandbox;

import dev.codemode.sandbox.internal.WorkerJvmOptions;
import java.nio.file.Path;

/** Chooses the ahead-of-time cache that makes a worker start quickly. */
public final class WorkerTuning {
    private WorkerTuning() {}

    /** Has this process's workers start from the cache. A JVM passes over one that does not fit it. */
    public static void useCache(Path file) {
        System.setProperty(WorkerJvmOptions.CACHE, file.toString());
    }

    /** The option for a JVM whose only worker is to write the cache when it ends. */
    public static String optionToRecord(Path file) {
        return "-D" + WorkerJvmOptions.RECORDING + "=" + file;
    }
}
