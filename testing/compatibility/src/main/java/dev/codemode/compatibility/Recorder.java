package dev.codemode.compatibility;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;

/** Records a built checkout. The script {@code record} starts it with that, an empty folder to fill and one to work in. */
final class Recorder {
    private Recorder() {}

    static void main(String[] arguments) throws IOException {
        recordJava(Path.of(arguments[0]), new Release(Path.of(arguments[1])));
    }

    private static void recordJava(Path checkout, Release release) throws IOException {
        Artifacts artifacts = new Artifacts(checkout);
        release.writeList(
                "artifacts",
                artifacts.all().stream()
                        .map(artifact -> String.join(" ", artifacts.withDependencies(artifact)))
                        .toList());
        Path builds = checkout.resolve(".build");
        Path jars = builds.resolve(Files.readString(builds.resolve("current")).strip());
        for (String artifact : artifacts.all()) {
            try (DirectoryStream<Path> found =
                            Files.newDirectoryStream(jars, Artifacts.artifactId(artifact) + "-[0-9]*.jar");
                    FileSystem jar = FileSystems.newFileSystem(found.iterator().next())) {
                Files.createDirectories(release.apiJar(artifact).getParent());
                new ApiJar(jar.getPath("/")).write(release.apiJar(artifact));
            }
        }
    }
}
