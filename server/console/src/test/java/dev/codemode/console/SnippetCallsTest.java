package dev.codemode.console;

import static dev.codemode.console.TeamFixture.ADA;
import static dev.codemode.console.TeamFixture.ADMIN;
import static dev.codemode.console.TeamFixture.SERVER;
import static dev.codemode.console.TeamFixture.save;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Web;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A snippet as a route of its own. */
@ExtendWith(TeamFixture.class)
class SnippetCallsTest {
    private static final String KEY = "Idempotency-Key";
    private static final String ORDER = "/api/snippets/order";

    @Test
    void theBodyIsTheArgumentAndItsSchemaFillsItInAndChecksIt() {
        assertThat(ADA.post("/api/snippets/sum", "{\"a\": 40}")
                        .json()
                        .path("result")
                        .intValue())
                .isEqualTo(42);
        Web.Answer wrong = ADA.post("/api/snippets/sum", "{}");
        assertThat(wrong.status()).isEqualTo(400);
        assertThat(wrong.json().at("/error/code").stringValue()).isEqualTo("INVALID_ARGUMENTS");
        assertThat(ADA.post("/api/snippets/sum", "[1]").refusal()).isEqualTo("400 the body must be a JSON object");
        assertThat(ADA.post("/api/snippets/sum", "{broken").refusal()).startsWith("400 the body is not JSON");
        assertThat(ADA.post("/api/snippets/sun", "{}").refusal()).startsWith("404 there is no snippet named sun");
    }

    @Test
    void aDryRunWritesNothingAndNeitherDoesOneThatIsMisspelt() {
        assertThat(ADA.post(ORDER + "?dry_run=true", "{\"id\": \"tea\"}").json().path("calls"))
                .isEqualTo(
                        Json.parse("[{\"tool\": \"shop.order\", \"args\": {\"id\": \"tea\"}, \"state\": \"held\"}]"));
        assertThat(ADA.post(ORDER + "?dryrun=true", "{\"id\": \"tea\"}").refusal())
                .isEqualTo("400 there is no parameter dryrun here; there are session, timeout_ms, dry_run, resume");
        assertThat(SERVER.writes).isEmpty();
    }

    @Test
    void aRequestWithTheSameKeyRepeatsNoWrite() {
        for (String key : List.of("first", "first", "second")) {
            assertThat(ADA.post(ORDER, "{\"id\": \"tea\"}", KEY, key)
                            .json()
                            .path("result")
                            .stringValue())
                    .isEqualTo("ordered");
        }
        assertThat(SERVER.writes).containsExactly("order tea", "order tea");
    }

    @Test
    void aKeyHoldsForOneSnippet() {
        save("reorder", "shop.order(args)");
        ADA.post(ORDER, "{\"id\": \"tea\"}", KEY, "shared");
        ADA.post("/api/snippets/reorder", "{\"id\": \"tea\"}", KEY, "shared");
        assertThat(SERVER.writes).containsExactly("order tea", "order tea");
    }

    @Test
    void aPausedCallIsResumedWithItsOwnArgument() {
        Web.Answer paused = ADA.post(ORDER, "{\"id\": \"tea\", \"replaces\": \"coffee\"}");
        assertThat(paused.status()).isEqualTo(409);
        String run = paused.json().path("run").stringValue();
        ADMIN.post("/api/runs/" + run + "/approve", "");
        assertThat(ADA.post(ORDER + "?resume=" + run, "").status()).isEqualTo(200);
        assertThat(SERVER.writes).containsExactly("order tea", "remove coffee");
    }
}
