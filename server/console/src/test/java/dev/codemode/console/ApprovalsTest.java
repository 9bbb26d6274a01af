package dev.codemode.console;

import static dev.codemode.console.TeamFixture.ADA;
import static dev.codemode.console.TeamFixture.ADMIN;
import static dev.codemode.console.TeamFixture.BOB;
import static dev.codemode.console.TeamFixture.SERVER;
import static dev.codemode.console.TeamFixture.runOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Web;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TeamFixture.class)
class ApprovalsTest {
    private String run;
    private String card;

    @BeforeEach
    void pauseARun() {
        run = runOf("shop.remove({id: 'old'})");
        card = "section:has(a:containsOwn(" + run + "))";
    }

    @ParameterizedTest
    @ValueSource(strings = {"token-of-root", "ada-in-person"})
    void anAdminOrThePersonThemselvesSeesTheCallAndApprovesIt(String token) {
        Browser.Tab approvals = SERVER.loggedIn(token).open("/approvals");
        assertThat(approvals.texts(card + " h3")).containsExactly("shop.remove");
        assertThat(approvals.texts(card + " pre")).singleElement().asString().contains("id", "old");
        int waiting = Integer.parseInt(approvals.texts("#waiting").getFirst());

        Browser.Tab after = approvals.press(card, "Yes, approve");
        assertThat(after.texts("h1")).containsExactly("Approvals");
        assertThat(after.texts(card + " button")).isEmpty();
        assertThat(after.html.expectFirst("#waiting").text())
                .isEqualTo(waiting == 1 ? "" : String.valueOf(waiting - 1));
        assertThat(resume().status()).isEqualTo(200);
        assertThat(SERVER.writes).containsExactly("remove old");
    }

    @Test
    void aCardHasAllOfAScriptsWritesByToolAndADecisionOnItIsFinal() {
        run = runOf("await shop.remove({id: 'a'}); await shop.remove({id: await shop.order({id: 'b'})})");
        card = "section:has(a:containsOwn(" + run + "))";
        Browser.Tab approvals = SERVER.loggedIn("token-of-root").open("/approvals");
        assertThat(approvals.texts(card + " h3")).containsExactly("shop.remove, 2 times", "shop.order");
        assertThat(approvals.texts(card + " pre").get(1)).contains("‹result of write 2›");

        approvals.press(card, "Yes, allow");

        assertThat(ADMIN.post("/api/runs/" + run + "/reject", "").refusal()).contains("already approved by root at");
        assertThat(ADMIN.get("/api/runs/" + run).json().at("/approvals/0/rest").booleanValue())
                .isTrue();
        assertThat(resume().status()).isEqualTo(200);
        assertThat(SERVER.writes).hasSize(3);
    }

    @Test
    void aCallThatIsRejectedOnItsRunsPageIsDeniedOnResuming() {
        SERVER.loggedIn("token-of-root").open("/runs/" + run).press("Yes, reject");
        Web.Answer resumed = resume();
        assertThat(resumed.status()).isEqualTo(403);
        assertThat(resumed.json().at("/error/code").stringValue()).isEqualTo("DENIED");
        assertThat(SERVER.writes).isEmpty();
    }

    @Test
    void aTokenThatAnAgentCouldHoldHasNoButtonAndCannotApproveWithoutOne() {
        Browser ada = SERVER.loggedIn("token-of-ada");
        Browser.Tab approvals = ada.open("/approvals");
        assertThat(approvals.texts(card)).singleElement().asString().endsWith("an admin other than you has to decide.");
        assertThat(approvals.texts(card + " button")).isEmpty();
        String refusal = "403 a token that an agent can use cannot decide on its own name's calls";
        assertThat(ada.post("/do/APPROVE", Map.of("form_token", approvals.formToken(), "run", run))
                        .alert())
                .startsWith(refusal);
        assertThat(ADA.post("/api/runs/" + run + "/approve", "").refusal()).startsWith(refusal);
        assertThat(resume().status()).isEqualTo(409);
    }

    @Test
    void aCancelledJobWaitsNoLonger() {
        String job = ADA.queue("order", "{\"id\": \"new\", \"replaces\": \"old\"}");
        await().until(() -> Json.text(ADA.get(job).json().path("state")).equals("waiting"));
        String paused = Json.text(ADA.get(job).json().path("run"));
        Browser admin = SERVER.loggedIn("token-of-root");
        assertThat(admin.open("/approvals").texts("#card-" + paused)).hasSize(1);

        admin.open(job.replace("/api", "")).press("Cancel");

        assertThat(admin.open("/approvals").texts("#card-" + paused)).isEmpty();
        assertThat(admin.open("/runs/" + paused).texts("[aria-label=Outcome]"))
                .singleElement()
                .asString()
                .contains("its job was cancelled");
    }

    @Test
    void allThatWaitAreCountedAndHaveAPage() {
        IntStream.range(0, 21).forEach(id -> runOf("shop.remove({id: '" + id + "'})"));
        Browser ada = SERVER.loggedIn("ada-in-person");
        int waiting = ADA.get("/api/runs?state=waiting&limit=1000").json().size();

        Browser.Tab first = ada.open("/approvals");

        assertThat(first.texts("#calls h2")).containsExactly(waiting + " runs are waiting");
        assertThat(first.texts("#calls section")).hasSize(20);
        assertThat(ada.open(first.html.expectFirst("#older").attr("href")).texts(card))
                .hasSize(1);
    }

    @Test
    void anotherUserNeitherSeesNorDecidesIt() {
        assertThat(SERVER.loggedIn("token-of-bob").open("/approvals").texts(card))
                .isEmpty();
        assertThat(BOB.post("/api/runs/" + run + "/approve", "").refusal())
                .isEqualTo("404 there is no run " + run + " in the journal");
    }

    @Test
    void overRestADecisionAnswersWithTheCallsThatItCovers() {
        assertThat(ADMIN.get("/api/runs?waiting=true").json().findValuesAsString("run"))
                .contains(run);
        assertThat(ADMIN.post("/api/runs/" + run + "/approve", "").body())
                .isEqualTo("[{\"tool\":\"shop.remove\",\"args\":{\"id\":\"old\"}}]");
        assertThat(ADMIN.get("/api/runs?waiting=true").json().findValuesAsString("run"))
                .doesNotContain(run);
    }

    private Web.Answer resume() {
        return ADA.postJson("/api/runs", Map.of("resume", run));
    }
}
