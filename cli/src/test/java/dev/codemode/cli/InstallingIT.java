package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.testing.Patience;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The ways to get codemode, each outside the checkout and in a path with a space. Runs after packaging. */
@Tag("slow")
class InstallingIT {
    private static final String NAME = "codemode-" + System.getProperty("codemode.version");

    private User user;
    private Path place;

    @BeforeEach
    void createUser(@TempDir Path folder) throws IOException {
        user = new User(folder);
        place = Files.createDirectory(folder.resolve("my tools")).toRealPath();
    }

    @Test
    @Tag("extended")
    void theArchiveRunsAndMakesItsOwnStartupCache() throws Exception {
        succeed("tar", "-xzf", User.CHECKOUT + "/cli/target/" + NAME + ".tar.gz", "-C", place.toString());
        Path root = place.resolve(NAME);
        try (ZipFile zip = new ZipFile(User.CHECKOUT + "/cli/target/" + NAME + ".zip");
                Stream<Path> files = Files.walk(root)) {
            assertThat(zip.stream()
                            .filter(entry -> !entry.isDirectory())
                            .map(entry -> place.resolve(entry.getName()).normalize()))
                    .contains(root.resolve("bin/codemode.cmd"))
                    .containsExactlyInAnyOrderElementsOf(
                            files.filter(Files::isRegularFile).toList());
        }
        assertThat(root.resolve("THIRD-PARTY-NOTICES.txt"))
                .content()
                .contains("org.graalvm.js:js-language", "Universal Permissive")
                .doesNotContain("junit");
        assertThat(succeed(
                        "bash",
                        "-c",
                        "source \"$0\"; COMP_WORDS=(codemode snip) COMP_CWORD=1 COMP_LINE='codemode snip'; _complete_codemode 2>/dev/null; echo $COMPREPLY",
                        root + "/completion/codemode.bash"))
                .isEqualTo("snippets\n");

        user.environment.put("XDG_DATA_HOME", place + "/share");
        succeed(root + "/bin/install", place + "/on path");
        String launcher = place + "/on path/codemode";
        doTheMainJob(launcher);
        await().atMost(Duration.ofSeconds(150)).until(() -> Files.exists(root.resolve("lib/cache/stamp")));
        assertThat(succeed(launcher, "--version")).contains("Start-up cache: ready");
        doTheMainJob(launcher);

        for (String cache : List.of("gateway.aot", "worker.aot")) {
            Files.delete(root.resolve("lib/cache/" + cache));
            Files.writeString(root.resolve("lib/cache/" + cache), "of another JDK");
        }
        doTheMainJob(launcher);
    }

    @Test
    void theNpmTarballsDoTheTourWithoutAnyJava() throws Exception {
        Path dist = place.resolve("dist");
        succeed(
                User.CHECKOUT + "/bin/package",
                "--from",
                User.CHECKOUT + "/cli/target/" + NAME + "/" + NAME,
                "--to",
                dist.toString());
        List<Path> tarballs;
        try (Stream<Path> files = Files.list(dist)) {
            tarballs = files.filter(file -> file.toString().endsWith(".tgz")).toList();
        }
        assertThat(tarballs.stream().mapToLong(file -> file.toFile().length()).sum())
                .isLessThan(150_000_000);
        succeed(Stream.concat(
                        Stream.of(
                                "npm",
                                "install",
                                "--prefix",
                                place.toString(),
                                "--cache",
                                place + "/cache",
                                "--offline",
                                "--ignore-scripts"),
                        tarballs.stream().map(Path::toString))
                .toArray(String[]::new));

        // Any java that is looked for fails, and the caches are left out since they take most of a minute to make.
        Path first = Files.createDirectory(place.resolve("path"));
        Files.createSymbolicLink(first.resolve("java"), Path.of("/bin/false"));
        Map<String, String> withoutJava = Map.of(
                "PATH",
                String.join(":", first.toString(), place + "/node_modules/.bin", System.getenv("PATH")),
                "JAVA_HOME",
                "",
                "CODEMODE_CACHE",
                "");
        Path home = Files.createDirectory(user.folder.resolve("tourist")).toRealPath();
        try (ExampleRunner tour = new ExampleRunner(home, withoutJava)) {
            for (ManualPage.Example example :
                    new ManualPage(User.CHECKOUT.resolve("docs/getting-started.md")).examples()) {
                // The others name the checkout.
                if (!example.text().startsWith("bin/") && !example.output().contains("/path/to/")) {
                    tour.run(example);
                }
            }
            tour.run(new ManualPage.Example(
                    "sh", "", "", "codemode eval 'const half: number = 21; return half * 2'", "42\n"));
            tour.run(new ManualPage.Example(
                    "sh",
                    "",
                    "",
                    "codemode search --wait --limit 1 rename 2>/dev/null | tail -1 | cut -d ' ' -f 1",
                    "notes.move_file\n"));
        }
        assertThat(Daemons.withDescendants(Daemons.of(home.resolve(".codemode")).orElseThrow()))
                .map(process -> process.info().command().orElse(""))
                .filteredOn(program -> program.endsWith("java"))
                .hasSizeGreaterThan(1)
                .allMatch(program -> program.startsWith(place + "/node_modules/"));
        assertThat(home.resolve(".codemode/logs/codemode-0.0.log")).content().doesNotContain("the model does not work");
        Files.delete(first.resolve("java"));
    }

    @Test
    @Tag("extended")
    void aCloneBuildsItselfAndRuns() throws Exception {
        Assumptions.assumeTrue(Files.exists(User.CHECKOUT.resolve(".git")), "needs a git checkout");
        succeed("git", "clone", "--quiet", "--depth", "1", User.CHECKOUT.toUri().toString(), place + "/codemode");
        user.environment.put("CODEMODE_CACHE", "");
        assertThat(succeed(place + "/codemode/bin/codemode", "--version")).contains("Start-up cache: off");
        doTheMainJob(place + "/codemode/bin/codemode");

        Path current = place.resolve("codemode/.build/current");
        String before = Files.readString(current);
        Files.writeString(place.resolve("codemode/cli/pom.xml"), "\n", StandardOpenOption.APPEND);
        assertThat(user.complete(user.command(place + "/codemode/bin/codemode", "serve"), "")
                        .stderr())
                .contains("serving the last build");
        Patience.await()
                .until(() -> !Files.readString(current).equals(before)
                        && !Files.isSymbolicLink(current.resolveSibling("lock")));
    }

    private void doTheMainJob(String launcher) throws Exception {
        JsonNode session = user.agent(
                Map.of(
                        "calls",
                        List.of(
                                Map.of("name", "get_tool_definitions", "arguments", Map.of()),
                                User.execute(
                                        "const { sum }: { sum: number } = await up.add({a: 40, b: 2}); return sum"))),
                launcher,
                "serve");
        assertThat(User.text(session, 0)).contains("function add(");
        assertThat(User.text(session, 1)).contains("\"result\":42");
    }

    private String succeed(String... words) throws Exception {
        User.Output output = user.complete(user.command(words), "");
        assertThat(output.status()).as(output.stderr()).isZero();
        return output.stdout();
    }
}
