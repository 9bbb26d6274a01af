package dev.codemode.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** The folder in which one release is recorded. */
record Release(Path folder) {

    static List<Release> allIn(Path checkout) throws IOException {
        try (Stream<Path> folders = Files.list(checkout.resolve("testing/compatibility/releases"))) {
            return folders.filter(Files::isDirectory).sorted().map(Release::new).toList();
        }
    }

    /** The signatures of the artifact's public types. */
    Path apiJar(String artifact) {
        return folder.resolve("java", Artifacts.artifactId(artifact) + ".jar");
    }

    /** A configuration that uses every setting. */
    Path exampleSettings() {
        return folder.resolve("settings.json");
    }

    /** The lines of one of its text files. */
    List<String> list(String name) throws IOException {
        return Files.readAllLines(folder.resolve(name + ".txt"));
    }

    void writeList(String name, Collection<String> lines) throws IOException {
        Files.write(folder.resolve(name + ".txt"), lines);
    }

    @Override
    public String toString() {
        return "release " + folder.getFileName();
    }
}
