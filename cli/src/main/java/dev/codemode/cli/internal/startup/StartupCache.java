package dev.codemode.cli.internal.startup;

import static java.lang.System.Logger.Level.DEBUG;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.codemode.catalog.internal.Platform;
import dev.codemode.sandbox.internal.WorkerJvmOptions;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The JVM's ahead-of-time caches for the gateway and its workers, in the folder that the launcher names. They are made
 * in the background when the JDK or a jar has changed, and nothing depends on them but speed.
 */
public final class StartupCache {
    static final String GATEWAY = "gateway.aot";
    static final String WORKER = "worker.aot";
    static final String WORKER_CLASS_PATH = WORKER + WorkerJvmOptions.CLASS_PATH_ENDING;
    static final String CLIENT = "client.aot";

    private static final String FOLDER = "codemode.cache";

    private final Path folder;

    private StartupCache(Path folder) {
        this.folder = folder;
    }

    public static Optional<StartupCache> configured() {
        return Optional.ofNullable(System.getProperty(FOLDER))
                .filter(name -> !name.isEmpty())
                .map(Path::of)
                .map(StartupCache::new);
    }

    /** The process that makes them. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        new StartupCache(Path.of(arguments[0])).build(false);
    }

    public void offerToWorkers() {
        // The cache comes with a class path, which is wrong for other jars.
        if (Files.exists(folder.resolve(WORKER)) && isCurrent()) {
            // WorkerTuning would do this, but a class that the training run has not used takes 50 ms to find.
            System.setProperty(WorkerJvmOptions.CACHE, folder.resolve(WORKER).toString());
        }
    }

    public boolean isReady() {
        return isCurrent() && Files.exists(folder.resolve(GATEWAY));
    }

    public void renewInBackground() {
        try {
            if (!isCurrent() && !isBeingBuilt()) {
                List<String> command = Platform.inBackground(TrainingRun.java(
                        List.of("-XX:TieredStopAtLevel=1"), StartupCache.class.getName(), folder.toString()));
                TrainingRun.inCleanEnvironment(command, folder)
                        .redirectOutput(folder.resolve("log").toFile())
                        .redirectErrorStream(true)
                        .start()
                        .getOutputStream()
                        .close();
            }
        } catch (IOException e) {
            System.getLogger(StartupCache.class.getName()).log(DEBUG, "cannot make the start-up cache", e);
        }
    }

    /** A failure is not tried again until something changes, unless this is asked for outright. */
    void build(boolean insist) throws IOException, InterruptedException {
        try (FileChannel channel = openLock();
                FileLock _ = channel.lock()) {
            if (insist ? !isReady() : !isCurrent()) {
                Files.deleteIfExists(folder.resolve(GATEWAY));
                Files.deleteIfExists(folder.resolve(WORKER));
                Files.deleteIfExists(folder.resolve(CLIENT));
                Files.deleteIfExists(folder.resolve("stamp"));
                try {
                    new TrainingRun(folder).record();
                } finally {
                    Files.writeString(folder.resolve("stamp"), stamp());
                }
            }
        }
    }

    private boolean isBeingBuilt() throws IOException {
        try (FileChannel channel = openLock()) {
            return channel.tryLock() == null;
        }
    }

    private FileChannel openLock() throws IOException {
        return FileChannel.open(Files.createDirectories(folder).resolve("lock"), CREATE, WRITE);
    }

    private boolean isCurrent() {
        try {
            return Files.readString(folder.resolve("stamp")).equals(stamp());
        } catch (IOException _) {
            return false;
        }
    }

    private static String stamp() {
        StringBuilder stamp = new StringBuilder(System.getProperty("java.home"))
                .append(' ')
                .append(System.getProperty("java.vm.version"));
        for (String jar : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            File file = new File(jar);
            stamp.append('\n')
                    .append(jar)
                    .append(' ')
                    .append(file.length())
                    .append(' ')
                    .append(file.lastModified());
        }
        return stamp.toString();
    }
}
