package dev.codemode.store;

import static java.lang.System.Logger.Level.DEBUG;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/**
 * Keeps the driver's native library. Left alone, the driver starts a program to learn what machine this is, and unpacks
 * the library into /tmp, each time; a process that is killed leaves its copy there.
 */
final class SqliteLibrary {
    private static final System.Logger LOG = System.getLogger(SqliteLibrary.class.getName());
    private static final String PATH = "org.sqlite.lib.path";

    private static boolean isLoaded;

    private SqliteLibrary() {}

    /** A copy that does not load, as in a home that was moved to another machine, makes the driver go its own way. */
    static synchronized void keepIn(Path folder) {
        if (isLoaded || System.getProperty(PATH) != null) {
            return;
        }
        isLoaded = true;
        Path own = folder.resolve("sqlite-" + SQLiteJDBCLoader.getVersion() + "-" + System.getProperty("os.arch"));
        String name = LibraryLoaderUtil.getNativeLibName();
        try {
            if (!Files.exists(own.resolve(name))) {
                unpack(name, Files.createDirectories(own));
            }
            System.setProperty(PATH, own.toString());
        } catch (IOException e) {
            LOG.log(DEBUG, "cannot keep SQLite in {0}: {1}", own, e.getMessage());
        }
    }

    private static void unpack(String name, Path folder) throws IOException {
        Path draft = Files.createTempFile(folder, name, ".tmp");
        try (InputStream library =
                SQLiteJDBCLoader.class.getResourceAsStream(LibraryLoaderUtil.getNativeLibResourcePath() + "/" + name)) {
            if (library == null) {
                throw new IOException("the driver has none for this machine");
            }
            Files.write(draft, library.readAllBytes(), WRITE, StandardOpenOption.SYNC);
            Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
