package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Resuming and approving, on the official filesystem and memory servers. */
@Tag("slow")
class OfficialServersTest {
    private static final String MODULES = System.getProperty("codemode.root") + "/node_modules/@modelcontextprotocol/";

    @TempDir
    static Path folder;

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}");

    @BeforeAll
    static void configure() throws IOException {
        GATEWAY.configure(
                """
                {"fs": {"command": "node", "args": [%s, %s]},
                 "memory": {"command": "node", "args": [%s], "env": {"MEMORY_FILE_PATH": %s}}}
                """.formatted(
                                Json.quote(MODULES + "server-filesystem/dist/index.js"),
                                Json.quote(folder.toString()),
                                Json.quote(MODULES + "server-memory/dist/index.js"),
                                Json.quote(folder.resolve(".memory").toString())),
                "{\"policy\": [{\"match\": \"memory.delete_*\", \"action\": \"ask\"}]}");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", quoteCharacter = '~', textBlock = """
            (await fs.list_directory({path: '.'})).split('x') ==> The result of fs.list_directory has no `.split`. Its type is { content: string }
            (await fs.list_directory({path: '.'})).content[0].text.trim() ==> The result of fs.list_directory has the type { content: string }
            JSON.parse(await fs.read_text_file({path: 'rows.json'})).rows.length ==> The result of fs.read_text_file has no `.rows`. Its type is { content: string }, where JSON.parse of `.content` gives { rows: { qty: number }[] }
            for (const node of await memory.search_nodes({query: 'no such'})); ==> The result of memory.search_nodes is not an array. Its type is { entities: unknown[]; relations: unknown[] }
            """)
    void aScriptThatMisreadsABoxedResultIsToldItsType(String script, String hint) throws IOException {
        Files.writeString(folder.resolve("rows.json"), "{\"rows\": [{\"qty\": 2}]}");
        assertThat(TestGateway.at(GATEWAY.run(script), "/error/hint")).isEqualTo(hint);
    }

    @Test
    void anEditBetweenAFailureAndItsResumeIsKept() throws IOException {
        Files.writeString(folder.resolve("a.txt"), "one");
        Files.writeString(folder.resolve("b.txt"), "two");
        String start = """
                const [a, b] = await Promise.all(['a.txt', 'b.txt'].map(path => fs.read_text_file({path})))
                await fs.write_file({path: 'a.txt', content: a.content + '!'})
                """;
        Reply failed = GATEWAY.run(start + "oops()");
        Files.writeString(folder.resolve("b.txt"), "edited");

        result(GATEWAY.resume(failed, start + "await fs.write_file({path: 'b.txt', content: b.content + '!'})"));

        assertThat(folder.resolve("a.txt")).hasContent("one!");
        assertThat(folder.resolve("b.txt")).hasContent("edited!");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            write | fs.write_file({path, content: old + 'more'})
            edit  | fs.edit_file({path, edits: [{oldText: old.slice(0, 5), newText: 'changed'}]})
            move  | fs.move_file({source: path, destination: path + old.length})
            """)
    void aChangeIsStaleOnlyIfSomeoneElseMadeIt(String name, String write) throws IOException {
        for (boolean isEdited : List.of(false, true)) {
            Path file = Files.writeString(folder.resolve(name + isEdited), "first line\nsecond line\n");
            String start = "const path = %s, old = (await fs.read_text_file({path})).content; await %s;"
                    .formatted(Json.quote(file.toString()), write);
            Reply failed = GATEWAY.run(start + "oops()");
            if (isEdited) {
                Files.writeString(file, "by hand", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            }

            Reply resumed = GATEWAY.resume(failed, start + "await fs.write_file({path: path + '.bak', content: old})");

            assertThat(resumed.errorCode())
                    .as(resumed.toString())
                    .isEqualTo(isEdited ? Optional.of(ErrorCode.STALE_READ) : Optional.empty());
            assertThat(Files.exists(Path.of(file + ".bak"))).isNotEqualTo(isEdited);
        }
    }

    @Test
    void aFolderThatTheRunItselfIsEmptyingIsNotStale() throws IOException {
        Path inbox = Files.createDirectory(folder.resolve("inbox"));
        for (String name : List.of("x", "y", "z")) {
            Files.createFile(inbox.resolve(name));
        }
        String script = """
                for (const line of (await fs.list_directory({path: 'inbox'})).content.split('\\n')) {
                  await fs.move_file({source: 'inbox/' + line.slice(7), destination: 'done-' + line.slice(7)})
                """;

        Reply resumed = GATEWAY.resume(GATEWAY.run(script + "oops() }"), script + "}");

        assertThat(resumed.writes()).as(resumed.toString()).isEqualTo(Map.of("fs.move_file", 3));
        assertThat(inbox).isEmptyDirectory();
    }

    @Test
    void aGraphIsStaleOnlyIfSomeoneElseHasChangedIt() {
        GATEWAY.result(
                "memory.create_entities({entities: ['p', 'q', 'r'].map(name => ({name, entityType: 'city', observations: []}))})");
        String script = """
                for (const {name, observations} of (await memory.read_graph()).entities) {
                  await memory.add_observations({observations: [{entityName: name, contents: [name + ' had ' + observations.length]}]})
                  if (name == arg) oops()
                }""";
        Reply first = GATEWAY.run(RunRequest.of(script).withArgument(Json.string("p")));
        assertThat(GATEWAY.run(RunRequest.resuming(first.run()).withArgument(Json.string("q")))
                        .errorCode())
                .contains(ErrorCode.SCRIPT_ERROR);
        GATEWAY.result("memory.add_observations({observations: [{entityName: 'r', contents: ['by hand']}]})");

        assertThat(GATEWAY.resume(first).errorCode()).contains(ErrorCode.SCRIPT_ERROR);
        assertThat(GATEWAY.run(RunRequest.resuming(first.run()).withArgument(Json.string("")))
                        .errorCode())
                .contains(ErrorCode.STALE_READ);
        result(GATEWAY.run(RunRequest.resuming(first.run()).withReread(true)));

        assertThat(
                        GATEWAY.result(
                                "(await memory.open_nodes({names: ['p', 'q', 'r']})).entities.flatMap(city => city.observations)"))
                .isEqualTo("[\"p had 0\",\"q had 0\",\"by hand\",\"r had 1\"]");
    }

    @Test
    void aResumeAfterARestartWarnsAndIsNotAdvisedAgain() {
        Reply failed = GATEWAY.run("await fs.create_directory({path: 'made'}); oops()");
        assertThat(GATEWAY.resume(failed).error().orElseThrow().hint().orElseThrow())
                .contains("resume: ");
        GATEWAY.restart();

        Reply again = GATEWAY.resume(failed);

        assertThat(again.warnings()).singleElement().asString().startsWith("fs has been restarted");
        assertThat(again.error().orElseThrow().hint().orElseThrow())
                .contains("new run")
                .doesNotContain("resum");
    }
}
