package dev.codemode.compatibility;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * Records a built checkout. The script {@code record} starts it.
 *
 * @param inputs the files that are kept by hand
 * @param scratch an empty folder to work in
 */
record Recorder(Path checkout, Path inputs, Release release, Path scratch) {

    static void main(String[] arguments) throws IOException, InterruptedException, SQLException {
        new Recorder(
                        Path.of(arguments[0]),
                        Path.of(arguments[1]),
                        new Release(Path.of(arguments[2])),
                        Path.of(arguments[3]))
                .record();
    }

    private void record() throws IOException, InterruptedException, SQLException {
        JarStrings strings = new JarStrings();
        strings.add(checkout.resolve("bin"));
        recordJars(strings);
        recordSurfaces(strings);
        for (Store store : Store.values()) {
            new StoreRecorder(checkout, inputs, scratch).record(store, release);
        }
    }

    private void recordJars(JarStrings strings) throws IOException {
        Artifacts artifacts = new Artifacts(checkout);
        release.writeList(
                "artifacts",
                artifacts.all().stream()
                        .map(artifact -> String.join(" ", artifacts.withDependencies(artifact)))
                        .toList());
        List<String> migrations = new ArrayList<>();
        for (String artifact : artifacts.all()) {
            try (FileSystem jar = FileSystems.newFileSystem(builtJar(artifact))) {
                Path root = jar.getPath("/");
                Files.createDirectories(release.apiJar(artifact).resolveSibling(""));
                new ApiJar(root).write(release.apiJar(artifact));
                strings.add(root);
                for (Path file : Folders.files(root)) {
                    if (file.toString().matches(".*/V\\d+__\\w+\\.sql")) {
                        migrations.add(Sha256.of(Files.readAllBytes(file)) + " " + root.relativize(file));
                    }
                }
            }
        }
        release.writeList("migrations", migrations);
    }

    private Path builtJar(String artifact) throws IOException {
        Path builds = checkout.resolve(".build");
        Path jars = builds.resolve(Files.readString(builds.resolve("current")).strip());
        try (DirectoryStream<Path> found =
                Files.newDirectoryStream(jars, Artifacts.artifactId(artifact) + "-[0-9]*.jar")) {
            return found.iterator().next();
        }
    }

    private void recordSurfaces(JarStrings strings) throws IOException, InterruptedException {
        Files.copy(inputs.resolve("settings.json"), release.exampleSettings());
        try (Surfaces surfaces = new Surfaces(checkout, Json.read(release.exampleSettings()), scratch)) {
            requireNone("inputs/settings.json lacks", new UnusedSettings(surfaces.settings()).find(strings));
            for (Surface surface : surfaces.all()) {
                Path given = inputs.resolve(surface.name() + ".txt");
                List<String> lines =
                        surface.extract(strings, Files.exists(given) ? Files.readAllLines(given) : List.of());
                requireNone("the release does not have", surface.missing(lines));
                release.writeList(surface.name(), lines);
            }
        }
    }

    private static void requireNone(String complaint, Collection<String> found) {
        if (!found.isEmpty()) {
            throw new IllegalStateException(complaint + " " + found);
        }
    }
}
