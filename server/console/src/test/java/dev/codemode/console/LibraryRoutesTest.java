package dev.codemode.console;

import static dev.codemode.console.TeamFixture.ADA;
import static dev.codemode.console.TeamFixture.ADMIN;
import static dev.codemode.console.TeamFixture.BOB;
import static dev.codemode.console.TeamFixture.runOf;
import static dev.codemode.console.TeamFixture.save;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import tools.jackson.databind.JsonNode;

@ExtendWith(TeamFixture.class)
class LibraryRoutesTest {

    @Test
    void aSnippetIsRemovedAndBroughtBackWithItsHistory() {
        save("kept", "'first'");
        save("kept", "'second'");
        assertThat(ADA.send("DELETE", "/api/snippets/kept", "").body()).isEqualTo("{\"removed\":\"kept\"}");
        assertThat(ADA.get("/api/snippets/kept").refusal()).startsWith("404 there is no snippet named kept");
        ADA.post("/api/snippets/kept/rollback?version=1", "");
        assertThat(ADA.get("/api/snippets/kept/history").json())
                .extracting(version -> version.path("state").stringValue())
                .containsExactly("saved", "saved", "removed", "saved");
        JsonNode files = ADA.get("/api/library/files?names=kept,sum").json();
        assertThat(files.findValuesAsString("fileName")).containsExactly("kept.js", "sum.js");
        assertThat(files.at("/0/source").stringValue()).contains("'first'");
    }

    @Test
    void aRequestIsRepeatedUnderItsKeyAfterARenaming() {
        save("dice", "crypto.randomUUID()");
        JsonNode first =
                ADA.post("/api/snippets/dice", "{}", "Idempotency-Key", "k").json();
        assertThat(ADA.post("/api/snippets/dice/rename?to=random-id", "")
                        .json()
                        .path("name")
                        .stringValue())
                .isEqualTo("random-id");
        assertThat(ADA.post("/api/snippets/dice", "{}", "Idempotency-Key", "k")
                        .json()
                        .path("result"))
                .isEqualTo(first.required("result"));
    }

    @Test
    void aSourceThatIsNoSnippetIsRefusedUnderItsFilesName() {
        assertThat(ADA.postJson("/api/snippets", Map.of("file", "empty.js", "source", "// @tags: none"))
                        .refusal())
                .isEqualTo("400 empty.js: it has no code");
    }

    @Test
    void aRunIsPromotedToAPrivateSnippetThatAnAdminCanDecline() {
        JsonNode saved = ADA.post("/api/runs/" + runOf("6 * 7") + "/promote?name=answer", "")
                .json();
        assertThat(saved.path("owner").stringValue()).isEqualTo("ada");
        assertThat(BOB.post("/api/snippets/answer", "").refusal()).startsWith("404 there is no snippet named answer");
        assertThat(ADMIN.get("/api/review").json())
                .extracting(snippet -> snippet.path("name").stringValue())
                .contains("answer");
        assertThat(ADMIN.post("/api/review/answer/decline?user=ada", "").body()).isEqualTo("{\"declined\":\"answer\"}");
        assertThat(ADA.get("/api/snippets").json())
                .extracting(snippet -> snippet.path("name").stringValue())
                .contains("sum")
                .doesNotContain("answer");
    }

    @Test
    void onlyAnAdminPublishesOrChangesAPublicSnippet() {
        assertThat(ADA.post("/api/review/any/publish", "").refusal())
                .isEqualTo("403 only an admin can review and publish snippets");
        assertThat(ADA.send("DELETE", "/api/snippets/sum", "").refusal())
                .isEqualTo("403 only an admin can change the public snippet sum");
    }

    @Test
    void aBriefDescriptionLeavesOutTheStatus() {
        assertThat(BOB.get("/api/snippets/sum").json().propertyNames()).contains("source", "status");
        assertThat(BOB.get("/api/snippets/sum?brief=true").json().propertyNames())
                .contains("source")
                .doesNotContain("status");
    }
}
