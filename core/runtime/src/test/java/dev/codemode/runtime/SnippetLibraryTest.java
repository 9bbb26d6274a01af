package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.at;
import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Tag("stored")
@Tag("slow")
class SnippetLibraryTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"limits": {"maxCalls": 5}, "policy": [{"match": "up.drop", "action": "ask"}],
             "snippets": {"listTokens": 130, "folders": [{"path": "pack", "namespace": "team"}]}}
            """);

    private final Snippets snippets = GATEWAY.codemode().snippets();

    @AfterEach
    void emptyLibrary() throws InterruptedException {
        snippets.list().stream()
                .filter(snippet -> !snippet.has("file"))
                .forEach(snippet -> snippets.remove(snippet.path("name").stringValue()));
        GATEWAY.up.offer(FakeTools.TOOLS);
    }

    @Test
    void aTildeInAFolderIsTheHomeThatTheEnvironmentNames(@TempDir Path user) {
        try (Codemode codemode = Codemode.builder()
                .environment(Map.of("HOME", user.toString()))
                .configJson("{\"codemode\": {\"snippets\": {\"folders\": [\"~/pack\"]}}}")
                .build()) {
            assertThat(codemode.snippets().problems()).containsExactly(user.resolve("pack") + ": no such folder");
        }
    }

    @Test
    void aSnippetHasItsOwnArgumentsWhichAreChecked() throws Exception {
        add(
                "inner",
                "// @input: {\"properties\": {\"n\": {\"type\": \"number\"}, \"by\": {\"default\": 2}}}\n({n, by}) => n * by + arg.n");
        add("outer", "[await snippets.inner({n: 1}), args]");
        assertThat(result(GATEWAY.run(
                        RunRequest.of("[await snippets.outer({a: 1}), args]").withArgument(Json.string("own")))))
                .isEqualTo("[[3,{\"a\":1}],\"own\"]");
        Reply wrong = GATEWAY.run("\nsnippets.inner({n: 'x'})");
        assertThat(wrong.errorCode()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(at(wrong, "/error/line") + at(wrong, "/error/hint")).startsWith("2declare namespace snippets {");
        assertThat(at(GATEWAY.run("snippets.iner()"), "/error/hint")).isEqualTo("Did you mean snippets.inner?");
    }

    @Test
    void anErrorHasTheCallersLineAndTheSnippets() throws Exception {
        add("failing", "await up.read()\nawait up.read({fail: 1})");
        assertThat(at(GATEWAY.run("1\n2\n3\nawait snippets.failing()"), "/error"))
                .isEqualTo(
                        "{\"code\":\"TOOL_ERROR\",\"message\":\"failed on request\",\"hint\":\"It came from line 3 of the snippet failing.\",\"line\":4}");
    }

    @Test
    void theCallersLimitsHoldAndDepthIsBounded() throws Exception {
        add("three", "await up.read(); await up.read(); await up.read()");
        add("forever", "snippets.forever()");
        assertThat(at(GATEWAY.run("await snippets.three(); await snippets.three()"), "/error/message"))
                .contains("limits.maxCalls");
        assertThat(at(GATEWAY.run("snippets.forever()"), "/error/message")).contains("limits.maxSnippetDepth");
    }

    @Test
    void aPausedSnippetCarriesOnInTheVersionThatWasApproved() throws Exception {
        add("cleanup", "await up.write(); await up.drop({v: 1})");
        Reply paused = GATEWAY.run(Snippets.request("cleanup"));
        GATEWAY.codemode().runs().approve(paused.run());
        add("cleanup", "await up.drop({v: 2})");
        assertThat(GATEWAY.resume(paused).ok()).isTrue();
        assertThat(GATEWAY.up.received()).containsExactly("write {}", "drop {\"v\":1}");
    }

    @Test
    void aSnippetIsUnlistedWhileItsToolIsGoneOrChanged() throws Exception {
        GATEWAY.run("// @name: sum\nup.add({a: 1})");
        GATEWAY.up.offer(FakeTools.TOOLS.replace("{\"a\": {", "{\"b\": {}, \"a\": {\"description\": \"new\", "));
        assertThat(listed()).contains("sum");

        GATEWAY.up.offer(FakeTools.TOOLS.replace("[\"a\"]", "[\"a\", \"b\"]"));
        assertThat(reason("sum")).isEqualTo("up.add has changed: b is now required");
        GATEWAY.up.offer(FakeTools.TOOLS.replace("\"add\"", "\"plus\""));
        assertThat(reason("sum")).contains("up.add is gone");
        assertThat(listed()).doesNotContain("sum");

        GATEWAY.up.offer(FakeTools.TOOLS);
        assertThat(listed()).contains("sum");
    }

    @Test
    void anInterruptAfterTheSavingIsKeptAndTheSnippetReported() {
        Reply ran = GATEWAY.run("up.add({a: 1})");
        GATEWAY.up.interruptNextListing();
        Reply promoted = snippets.promote(ran, "sum", "Adds");
        assertThat(Thread.interrupted()).isTrue();
        assertThat(at(promoted, "/promoted")).isEqualTo("sum");
        assertThat(snippets.describe("sum").path("source").stringValue()).contains("up.add({a: 1})");
    }

    @Test
    void aSnippetIsUnlistedWhileItKeepsFailing() throws Exception {
        add("flaky", "up.read(args)");
        for (int i = 0; i < 3; i++) {
            GATEWAY.callTool("flaky", "{\"fail\": 1}");
        }
        assertThat(reason("flaky")).isEqualTo("its last 3 runs failed: failed on request");
        assertThat(GATEWAY.callTool("flaky", "{}").isError()).isFalse();
        assertThat(listed()).contains("flaky");
        assertThat(snippets.show("flaky").path("runs") + " "
                        + snippets.show("flaky").path("failures"))
                .isEqualTo("4 3");
    }

    @Test
    void theListKeepsToItsBudgetWithTheMostUsedAndTheNewest() throws Exception {
        for (String name : List.of("s1", "s2", "s3", "s4", "s5", "s6", "s7")) {
            add(name, "'" + name + "'");
        }
        GATEWAY.run("snippets.s1()");
        assertThat(listed()).contains("s1", "s7").doesNotContain("s2").isSorted();
        assertThat(GATEWAY.callTool("get_tool_definitions", "{\"query\": \"s2\"}")
                        .text())
                .contains("function s2(");
        assertThat(GATEWAY.callTool("s2", "{}").text()).contains("\"result\":\"s2\"");
    }

    @Test
    void removingAndRollingBackLoseNothing() throws Exception {
        add("kept", "1");
        add("kept", "2");
        snippets.remove("kept");
        assertThat(GATEWAY.run("snippets.kept()").errorCode()).contains(ErrorCode.UNKNOWN_TOOL);
        snippets.rollback("kept", Optional.empty());
        assertThat(GATEWAY.result("snippets.kept()")).isEqualTo("2");
        snippets.rollback("kept", Optional.of(1));
        assertThat(GATEWAY.result("snippets.kept()")).isEqualTo("1");
        assertThat(snippets.history("kept")).hasSize(5);
    }

    @Test
    void aFolderIsLoadedLiveAndABrokenFileHidesNoOther() throws IOException {
        Path pack = Files.createDirectories(GATEWAY.home.resolve("pack"));
        Path good = Files.writeString(
                pack.resolve("good.ts"), "\uFEFF// @name: say-hi\r\nawait up.write(); 'hi' as string\r\n");
        Path broken = Files.writeString(pack.resolve("broken.js"), "1\n\n)");
        assertThat(snippets.problems()).singleElement().asString().contains("broken.js: line 3");
        assertThat(GATEWAY.up.received()).isEmpty();
        assertThat(GATEWAY.result("[await snippets.team_say_hi(), await snippets.team.say_hi()]"))
                .isEqualTo("[\"hi\",\"hi\"]");
        assertThat(GATEWAY.run("// @name: team-say-hi\n1").promoted()).isEmpty();

        Files.writeString(broken, "'mended'");
        assertThat(GATEWAY.result("snippets.team_broken()")).isEqualTo("\"mended\"");
        Files.delete(good);
        Files.delete(broken);
        assertThat(GATEWAY.result("Object.keys(snippets)")).isEqualTo("[]");
    }

    @Test
    void aUseIsCountedForEverybodyAndRebuildsNothing() throws Exception {
        add("popular", "up.add({a: 1, steady: 1})");
        Codemode other = GATEWAY.codemode().as(new User("other", User.Role.USER, false));
        AgentTools tools = other.agentTools();
        GATEWAY.run("snippets.popular()");
        GATEWAY.run("snippets.popular()");
        List<AgentTools.Source> before = tools.sources();

        GATEWAY.run("snippets.popular()");
        assertThat(tools.sources()).isSameAs(before);
        assertThat(other.snippets().show("popular").path("runs").intValue()).isEqualTo(3);
        add("popular", "2");
        assertThat(tools.sources())
                .singleElement()
                .extracting(AgentTools.Source::text)
                .asString()
                .contains("\n2");
    }

    @Test
    void aCallGetsItsFileAsItIsNowInALargeFolderToo(@TempDir Path pack) throws IOException {
        for (int i = 0; i < 210; i++) {
            Files.writeString(pack.resolve("s" + i + ".js"), "'old'");
        }
        try (TestGateway gateway =
                new TestGateway("{\"snippets\": {\"folders\": [%s]}}".formatted(Json.quote(pack.toString())))) {
            assertThat(gateway.result("snippets.s1()")).isEqualTo("\"old\"");
            Files.writeString(pack.resolve("s1.js"), "'edited'");
            assertThat(gateway.result("snippets.s1()")).isEqualTo("\"edited\"");
            Files.writeString(pack.resolve("added.js"), "'added'");
            assertThat(gateway.result("snippets.added()")).isEqualTo("\"added\"");
            Files.delete(pack.resolve("s2.js"));
            assertThat(gateway.run("snippets.s2()").errorCode()).contains(ErrorCode.UNKNOWN_TOOL);
        }
    }

    private void add(String name, String source) throws IOException, InterruptedException {
        snippets.add(Files.writeString(GATEWAY.home.resolve(name + ".js"), source), Optional.empty());
    }

    private String reason(String name) throws InterruptedException {
        return snippets.show(name).path("reason").stringValue();
    }

    private static List<String> listed() throws InterruptedException {
        return GATEWAY.codemode().agentTools().definitions().stream()
                .skip(2)
                .map(AgentTools.Definition::name)
                .toList();
    }
}
