package dev.codemode.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A type may move to another module, so long as every artifact that brought it still does. */
class JavaApiTest {
    @TempDir
    private static Path folder;

    private static Artifacts artifacts;

    @BeforeAll
    static void extractTodaysSignatures() throws IOException {
        artifacts = new Artifacts(Today.ROOT);
        for (String artifact : artifacts.all()) {
            new ApiJar(artifacts.folder(artifact).resolve("target/classes")).write(jar(artifact));
        }
    }

    @ParameterizedTest
    @MethodSource(Today.RELEASES)
    void everyArtifactKeepsItsCoordinates(Release release) throws IOException {
        assertThat(artifacts.all())
                .containsAll(release.list("artifacts").stream()
                        .map(line -> words(line).getFirst())
                        .toList());
    }

    @ParameterizedTest
    @MethodSource(Today.RELEASES)
    void everyArtifactStillBringsItsTypesAndMembers(Release release) throws IOException {
        Map<String, String> firstArtifactByBreak = new TreeMap<>();
        for (String line : release.list("artifacts")) {
            String artifact = words(line).getFirst();
            ApiBreaks.between(
                            words(line).stream().map(release::apiJar).toList(),
                            jars(artifacts.withDependencies(artifact)))
                    .forEach(found -> firstArtifactByBreak.putIfAbsent(found, artifact));
        }

        assertThat(firstArtifactByBreak.entrySet())
                .as("changes that break a program written against %s", release)
                .map(found -> "\n" + found.getKey() + " (through " + found.getValue() + ")")
                .isEmpty();
    }

    @Test
    void anArtifactThatLostADependencyWouldLoseItsTypes() {
        assertThat(ApiBreaks.between(
                        jars(artifacts.withDependencies("dev.codemode:codemode-typegen")),
                        jars(List.of("dev.codemode:codemode-typegen"))))
                .contains("dev.codemode.catalog.Tool: CLASS_REMOVED");
    }

    private static List<String> words(String line) {
        return List.of(line.split(" ", -1));
    }

    private static List<Path> jars(Collection<String> names) {
        return names.stream().map(JavaApiTest::jar).toList();
    }

    private static Path jar(String artifact) {
        return folder.resolve(Artifacts.artifactId(artifact) + ".jar");
    }
}
