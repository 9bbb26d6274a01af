package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.node.ObjectNode;

/** The recipes that come with codemode, on the servers that they are for. */
@Tag("slow")
class UndoOfficialServersTest {
    private static final Path PACKAGES =
            Path.of("../../node_modules/@modelcontextprotocol").toAbsolutePath().normalize();

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}");

    @TempDir
    static Path root;

    private static String servers = "";

    /** The test's own folder in the root. Scripts get its name as {@code arg}. */
    private String name = "";

    @BeforeAll
    static void startServers() throws IOException {
        ObjectNode entries = Json.object();
        server(entries, "files", "filesystem")
                .withArrayProperty("args")
                .add(root.toRealPath().toString());
        server(entries, "memory", "memory")
                .putObject("env")
                .put("MEMORY_FILE_PATH", root.resolve("memory.jsonl").toString());
        servers = Json.write(entries);
    }

    private static ObjectNode server(ObjectNode entries, String name, String kind) {
        ObjectNode entry = entries.putObject(name).put("command", "node").put("undo", kind);
        entry.putArray("args")
                .add(PACKAGES.resolve("server-" + kind + "/dist/index.js").toString());
        return entry;
    }

    @BeforeEach
    void startAfresh() throws IOException {
        GATEWAY.configure(servers, "{}");
        name = UUID.randomUUID().toString().substring(0, 8);
        Files.createDirectory(root.resolve(name));
        Files.deleteIfExists(root.resolve("memory.jsonl"));
    }

    @Test
    void writesEditsAndMovesAreReversedAndThePreviewForeseesThem() throws IOException {
        Files.createDirectory(file("in"));
        Files.writeString(file("in/a"), "one\r\ntwo\r\n");
        String run = run("""
                await files.edit_file({path: `${arg}/in/a`, edits: [{oldText: " two ", newText: "2"}]})
                await files.write_file({path: `%s/./in/a`, content: "three"})
                await files.move_file({source: `${arg}/in/a`, destination: `${arg}/in/b`})
                await files.move_file({source: `${arg}/in`, destination: `${arg}/out`})
                await files.edit_file({path: `${arg}/out/b`, edits: [{oldText: "three", newText: "four\\n"}]})
                """.formatted(root.toRealPath().resolve(name)));

        Reply preview = GATEWAY.codemode().runs().previewUndo(run);
        assertThat(file("out/b")).hasContent("four");
        Reply undo = undo(run);

        assertThat(summary(undo)).isEqualTo("5 undone, 0 as before, left []");
        assertThat(preview.result()).isEqualTo(undo.result());
        assertThat(Files.readString(file("in/a"))).isEqualTo("one\r\ntwo\r\n");
        assertThat(file("out")).doesNotExist();
    }

    @Test
    void anEditIsRecognisedWhereverInTheFileItIs() throws IOException {
        Random random = new Random(3);
        List<String> lines = List.of("", "@@ -1 +1 @@", "\\ x", "--- a", "+", "```", " é", "\tz");
        StringBuilder code = new StringBuilder();
        List<String> texts = Stream.generate(() -> Stream.iterate(0, n -> n + 1)
                        .limit(40)
                        .map(n -> lines.get(random.nextInt(lines.size())) + "\n<" + n + ">")
                        .collect(Collectors.joining("\n", "", random.nextBoolean() ? "\n" : "")))
                .limit(8)
                .toList();
        for (int i = 0; i < texts.size(); i++) {
            Files.writeString(file("f" + i), texts.get(i));
            code.append("""
                    await files.edit_file({path: `${arg}/f%d`, edits: [
                      {oldText: "<%d>", newText: "a\\n\\\\b"}, {oldText: "<%d>", newText: ""}, {oldText: "<39>", newText: "z\\n"}]})
                    """.formatted(i, i, 10 + random.nextInt(25)));
        }

        assertThat(summary(undo(run(code.toString())))).isEqualTo("8 undone, 0 as before, left []");
        for (int i = 0; i < texts.size(); i++) {
            assertThat(Files.readString(file("f" + i))).isEqualTo(texts.get(i));
        }
    }

    @Test
    void filesThatHaveChangedSinceAreLeft() throws IOException {
        for (String file : List.of("a", "b", "c", "d", "e")) {
            Files.writeString(file(file), "old");
        }
        String run = run("""
                await files.write_file({path: `${arg}/a`, content: "new"})
                await files.edit_file({path: `${arg}/b`, edits: [{oldText: "old", newText: "new"}]})
                await files.move_file({source: `${arg}/c`, destination: `${arg}/c2`})
                await files.move_file({source: `${arg}/d`, destination: `${arg}/d2`})
                await files.write_file({path: `${arg}/e`, content: "new"})
                """);
        List<String> edited = List.of("a", "b", "c2", "d");
        for (String file : edited) {
            Files.writeString(file(file), "own");
        }

        assertThat(summary(undo(run))).isEqualTo("1 undone, 0 as before, left [changed, changed, changed, changed]");
        assertThat(edited).allSatisfy(file -> assertThat(file(file)).hasContent("own"));
        assertThat(file("e")).hasContent("old");
    }

    @Test
    void whatTheServerCannotReverseIsListed() throws IOException {
        Files.write(file("image"), new byte[] {(byte) 0xff, 0, (byte) 0xfe});
        Reply undo = undo(run("""
                await files.write_file({path: `${arg}/new`, content: "x"})
                await files.create_directory({path: `${arg}/deep/folder`})
                await files.write_file({path: `${arg}/image`, content: "x"})
                await files.create_directory({path: arg})
                await files.edit_file({path: `${arg}/new`, edits: [{oldText: "x", newText: "y"}], dryRun: true})
                """));

        assertThat(summary(undo)).isEqualTo("0 undone, 2 as before, left [irreversible, irreversible, irreversible]");
        assertThat(undo.result().findValuesAsString("message"))
                .containsExactly(
                        "the file was not UTF-8 text, and the server can write nothing else",
                        "it made a new folder, and the server has no tool that deletes one",
                        "it made a new file, and the server has no tool that deletes one");
    }

    @Test
    void concurrentWritesToOneFileAreAllReversed() throws IOException {
        Files.writeString(file("a"), "old");
        String run = run("""
                const spellings = [files.write_file, tools.write_file, files_write_file]
                await Promise.all([0, 1, 2, 3, 4, 5].map(n => spellings[n % 3]({path: `${arg}/a`, content: `${n}`})))
                """);

        assertThat(summary(undo(run))).isEqualTo("6 undone, 0 as before, left []");
        assertThat(file("a")).hasContent("old");
    }

    @Test
    void oneApprovalCoversTheUndoOfSeveralWritesToOneFile() throws IOException {
        Files.writeString(file("a"), "old");
        String run = run("for (const content of ['1', '2', '3']) await files.write_file({path: `${arg}/a`, content})");
        GATEWAY.configure(servers, "{\"policy\": [{\"match\": \"@risky\", \"action\": \"ask\"}]}");

        Reply paused = undo(run);
        assertThat(paused.errorCode()).contains(ErrorCode.APPROVAL_REQUIRED);
        assertThat(paused.pending()).hasSize(3);
        var _ = GATEWAY.codemode().runs().approve(paused.run());

        assertThat(summary(undo(run))).isEqualTo("3 undone, 0 as before, left []");
        assertThat(file("a")).hasContent("old");
    }

    @Test
    void everyWriteOfTheMemoryServerIsReversedAndThePreviewForeseesIt() {
        var _ = run("""
                await memory.create_entities({entities: ["a", "b", "c"].map(name => ({name, entityType: "t", observations: ["x", "y"]}))})
                await memory.create_relations({relations: [["a", "b"], ["b", "c"], ["no", "body"]].map(([from, to]) => ({from, to, relationType: "r"}))})
                """);
        String before = graph();
        String run = run("""
                const relation = (from, to) => ({from, to, relationType: "r"})
                await memory.create_entities({entities: ["a", "d"].map(name => ({name, entityType: "u", observations: ["p"]}))})
                await memory.add_observations({observations: [{entityName: "d", contents: ["q"]}, {entityName: "a", contents: ["x", "z"]}]})
                await memory.create_relations({relations: [relation("a", "b"), relation("d", "a")]})
                await memory.delete_observations({deletions: [{entityName: "a", observations: ["x", "absent"]}, {entityName: "d", observations: ["p"]}]})
                await memory.delete_relations({relations: [relation("a", "b"), relation("no", "body"), relation("c", "a")]})
                await memory.delete_entities({entityNames: ["c", "d", "absent"]})
                """);

        Reply preview = GATEWAY.codemode().runs().previewUndo(run);
        Reply undo = undo(run);

        assertThat(summary(undo)).isEqualTo("6 undone, 0 as before, left []");
        assertThat(preview.result()).isEqualTo(undo.result());
        assertThat(graph()).isEqualTo(before);
    }

    @Test
    void entitiesThatHaveChangedSinceAreLeft() {
        String create = "await memory.create_entities({entities: [{name: '%s', entityType: '%s', observations: []}]});";
        var _ = run(create.formatted("gone", "old"));
        String run = run(create.formatted("a", "t") + create.formatted("b", "t")
                + "await memory.delete_entities({entityNames: ['gone']})");
        var _ = run(create.formatted("gone", "new") + """
                await memory.add_observations({observations: [{entityName: "a", contents: ["mine"]}]})
                await memory.create_relations({relations: [{from: "gone", to: "b", relationType: "r"}]})
                """);
        String before = graph();

        assertThat(summary(undo(run))).isEqualTo("0 undone, 0 as before, left [changed, changed, changed]");
        assertThat(graph()).isEqualTo(before);
    }

    private Path file(String path) {
        return root.resolve(name).resolve(path);
    }

    private String run(String code) {
        Reply reply = GATEWAY.run(RunRequest.of(code).withArgument(Json.string(name)));
        assertThat(reply.ok()).as(reply.toString()).isTrue();
        return reply.run();
    }

    private static String graph() {
        return GATEWAY.result("""
                const {entities, relations} = await memory.read_graph({})
                entities.forEach(entity => entity.observations.sort())
                return [...entities, ...relations].map(item => JSON.stringify(item)).sort()
                """);
    }

    private static Reply undo(String run) {
        return GATEWAY.codemode().runs().undo(run);
    }

    private static String summary(Reply undo) {
        return UndoTest.summary(undo);
    }
}
