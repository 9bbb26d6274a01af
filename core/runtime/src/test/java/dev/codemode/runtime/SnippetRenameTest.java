package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

@Tag("stored")
@Tag("slow")
class SnippetRenameTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"policy": [{"match": "up.drop", "action": "ask"}], "snippets": {"folders": ["pack"]},
             "triggers": {"follow": {"after": "leader", "snippet": "follower"}}}
            """);

    private final Snippets snippets = GATEWAY.codemode().snippets();
    private final Codemode ada = GATEWAY.codemode().as(new User("ada", User.Role.USER, true));

    @Test
    void everyEarlierNameWorksAndOnlyTheLatestIsListed() throws InterruptedException {
        add("first", "1");
        add("first", "up.add({a: 2, steady: 1})");
        add("caller", "snippets.first()");
        GATEWAY.run("snippets.first()");
        snippets.rename("first", "second");
        assertThat(snippets.rename("first", "third").path("runs").intValue()).isEqualTo(1);

        assertThat(GATEWAY.result(
                        "[await snippets.first(), await snippets.second(), await snippets.caller()].map(r => r.a)"))
                .isEqualTo("[2,2,2]");
        assertThat(GATEWAY.callTool("first", "{}").isError()).isFalse();
        assertThat(GATEWAY.callTool("get_tool_definitions", "{\"tools\": [\"snippets.first\"]}")
                        .text())
                .contains("function third(");
        assertThat(GATEWAY.codemode().agentTools().source("first").orElseThrow().text())
                .startsWith("// @name: third\n");
        assertThat(GATEWAY.codemode().agentTools().definitions())
                .extracting(AgentTools.Definition::name)
                .contains("third", "caller")
                .doesNotContain("first", "second");
        assertThat(snippets.show("third").path("runs").intValue()).isEqualTo(3);
        assertThat(snippets.history("second"))
                .extracting(version -> version.path("name").stringValue())
                .containsExactly("first", "first", "second", "third");

        assertThat(snippets.rollback("third", Optional.empty()).path("name").stringValue())
                .isEqualTo("third");
        assertThat(GATEWAY.result("snippets.second()")).isEqualTo("1");

        snippets.rename("third", "first");
        assertThat(snippets.show("third").path("formerNames")).hasToString("[\"second\",\"third\"]");
        // A user who has not looked yet reads the whole library, and not its changes.
        Codemode newcomer = GATEWAY.codemode().as(new User("newcomer", User.Role.USER, true));
        assertThat(newcomer.snippets().show("second")).isEqualTo(snippets.show("first"));
    }

    @Test
    void aNameThatIsOrWasAnothersIsRefused() throws InterruptedException, IOException {
        for (String name : List.of("mine", "other", "gone")) {
            add(name, "1");
        }
        snippets.rename("other", "another");
        snippets.remove("gone");
        Files.writeString(Files.createDirectories(GATEWAY.home.resolve("pack")).resolve("filed.js"), "1");

        Map.of(
                        "Another", "there is a snippet named another already",
                        "other", "is a former name of another",
                        "gone", "has the history of another snippet",
                        "filed", "there is a snippet named filed already",
                        "execute-code", "built-in",
                        "a\n// b", "a @name is")
                .forEach((name, why) ->
                        assertThatThrownBy(() -> snippets.rename("mine", name)).hasMessageContaining(why));
        assertThatThrownBy(() -> snippets.rename("filed", "moved")).hasMessageContaining("change that file instead");
        assertThatThrownBy(() -> snippets.rename("nothing", "moved")).isInstanceOf(NotFoundException.class);
        assertThat(snippets.history("mine")).hasSize(1);
        assertThat(snippets.rename("mine", "MINE").path("name").stringValue()).isEqualTo("MINE");
    }

    @Test
    void savingUnderAFormerNameAddsAVersionUntilTheSnippetIsRemoved() throws InterruptedException {
        add("draft", "1");
        snippets.rename("draft", "done");
        assertThat(add("draft", "2").path("name").stringValue()).isEqualTo("done");
        assertThat(GATEWAY.run("// @name: draft\n3").promoted()).isEmpty();
        assertThat(GATEWAY.result("snippets.done()")).isEqualTo("2");

        snippets.remove("draft");
        assertThat(add("draft", "4").path("version").intValue()).isEqualTo(1);
        snippets.rollback("done", Optional.empty());
        assertThat(GATEWAY.result("[await snippets.draft(), await snippets.done()]"))
                .isEqualTo("[4,2]");
    }

    @Test
    void aPausedRunCarriesOnInItsVersion() throws InterruptedException {
        add("cleanup", "await up.write(); await up.drop({v: 1})");
        Reply paused = GATEWAY.run(Snippets.request("cleanup"));
        GATEWAY.codemode().runs().approve(paused.run());
        snippets.rename("cleanup", "tidy");
        add("tidy", "await up.drop({v: 2})");
        result(GATEWAY.resume(paused));
        assertThat(GATEWAY.up.received()).containsExactly("write {}", "drop {\"v\":1}");
    }

    @Test
    void triggersAndTheKeysOfJobsOutlastARenaming() throws InterruptedException {
        add("leader", "1");
        add("follower", "2");
        Jobs jobs = GATEWAY.codemode().jobs();
        JsonNode before = jobs.submit("leader", Json.object(), JobOptions.DEFAULTS, Optional.of("once"));
        snippets.rename("leader", "head");
        snippets.rename("follower", "tail");

        assertThat(jobs.submit("leader", Json.object(), JobOptions.DEFAULTS, Optional.of("once"))
                        .path("job"))
                .isEqualTo(before.required("job"));
        GATEWAY.run("snippets.head()");
        JsonNode trigger = GATEWAY.codemode().triggers().list().path(0);
        assertThat(trigger.has("problem")).isFalse();
        assertThat(trigger.at("/lastJob/snippet").stringValue()).isEqualTo("follower");
    }

    @Test
    void aPrivateNameIsItsOwnersAloneAndAPublicOneAnAdmins() throws InterruptedException {
        ada.snippets().add("secret.js", "'private'", Optional.empty());
        ada.snippets().add("common.js", "'hidden'", Optional.empty());
        add("common", "'public'");
        assertThatThrownBy(() -> ada.snippets().rename("common", "taken")).isInstanceOf(NotAllowedException.class);

        ada.snippets().rename("secret", "shared");
        assertThatThrownBy(() -> snippets.show("secret")).isInstanceOf(NotFoundException.class);
        GATEWAY.codemode().review().publish("secret", Optional.empty(), Optional.empty());
        snippets.rename("shared", "everybodys");
        snippets.rename("common", "usual");
        assertThat(result(ada.run("[await snippets.secret(), await snippets.common()]")))
                .isEqualTo("[\"private\",\"public\"]");
        assertThat(ada.snippets().problems()).contains("a public snippet hides your own common");
    }

    @Test
    void aLearnedSnippetIsStillPointedToAndKeepsItsMark() throws InterruptedException {
        String script = "await up.put({id: %d, steady: 1}); await up.read({id: %<d, steady: 1})";
        GATEWAY.run(script.formatted(11));
        GATEWAY.run(script.formatted(12));
        snippets.rename(GATEWAY.run(script.formatted(13)).promoted().orElseThrow(), "put-and-check");

        assertThat(GATEWAY.run(script.formatted(14)).json().path("warnings").toString())
                .contains("snippets.put_and_check(");
        assertThat(snippets.show("put-and-check").path("author").stringValue()).isEqualTo("repetition");
    }

    private JsonNode add(String name, String source) throws InterruptedException {
        return snippets.add(name + ".js", source, Optional.empty());
    }
}
