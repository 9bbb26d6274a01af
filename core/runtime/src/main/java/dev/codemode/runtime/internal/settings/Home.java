package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.ConfigException;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;

/** The folder that holds all state. Results and the journal are as private as the data that tools return. */
public final class Home {
    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rwx------");

    /** The sticky bit marks a folder that is meant to be shared, such as /tmp. */
    private static final int STICKY = 1 << 9;

    private Home() {}

    public static Path prepare(Path folder) {
        try {
            Path home = Files.createDirectories(folder).toRealPath();
            // On Windows, a user's own folders are private already.
            if (!home.getFileSystem().supportedFileAttributeViews().contains("unix")) {
                return home;
            }
            if (((Integer) Files.getAttribute(home, "unix:mode") & STICKY) != 0) {
                throw problem(folder, "it is shared with other users; name a folder inside it");
            }
            if (!Files.getPosixFilePermissions(home).equals(OWNER_ONLY)) {
                Files.setPosixFilePermissions(home, OWNER_ONLY);
            }
            return home;
        } catch (FileAlreadyExistsException _) {
            throw problem(folder, "it is not a folder");
        } catch (IOException e) {
            throw problem(folder, "it cannot be created, or belongs to someone else (" + e.getMessage() + ")");
        }
    }

    private static ConfigException problem(Path folder, String why) {
        return new ConfigException(folder.toString(), List.of("cannot be codemode's home, because " + why));
    }
}
