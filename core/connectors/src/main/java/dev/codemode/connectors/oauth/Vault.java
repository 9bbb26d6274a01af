package dev.codemode.connectors.oauth;

import dev.codemode.connectors.config.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Where logins are kept, each as a text under a name. Several processes may share it. */
public interface Vault {

    Optional<String> read(String name) throws IOException;

    /** Returns once the text is safe on disk. */
    void write(String name, String text) throws IOException;

    /** Does the work while nobody else does any under that name. */
    <T> T exclusively(String name, PrivateFiles.Work<T> work) throws IOException;

    /** Files that only their owner can read. */
    record Folder(Path path) implements Vault {
        private static final String SUFFIX = ".json";

        public List<String> names() {
            String[] files = path.toFile().list();
            return Stream.of(files == null ? new String[0] : files)
                    .filter(file -> file.endsWith(SUFFIX))
                    .map(file -> file.substring(0, file.length() - SUFFIX.length()))
                    .toList();
        }

        @Override
        public Optional<String> read(String name) throws IOException {
            Path file = path.resolve(name + SUFFIX);
            return Files.exists(file) ? Optional.of(Files.readString(file)) : Optional.empty();
        }

        @Override
        public void write(String name, String text) throws IOException {
            PrivateFiles.replace(path.resolve(name + SUFFIX), text);
        }

        @Override
        public <T> T exclusively(String name, PrivateFiles.Work<T> work) throws IOException {
            return PrivateFiles.exclusively(Files.createDirectories(path).resolve(name + SUFFIX + ".lock"), work);
        }

        @Override
        public String toString() {
            return path.toString();
        }
    }
}
