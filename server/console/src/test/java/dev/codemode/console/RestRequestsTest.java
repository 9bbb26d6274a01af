package dev.codemode.console;

import static dev.codemode.console.TeamFixture.ADA;
import static dev.codemode.console.TeamFixture.ADMIN;
import static dev.codemode.console.TeamFixture.SERVER;
import static dev.codemode.console.TeamFixture.runOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Web;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/** What holds for every route under {@code /api}, shown mostly on those for runs. */
@ExtendWith(TeamFixture.class)
class RestRequestsTest {

    @ParameterizedTest
    @EnumSource(Operation.class)
    void everyOperationNeedsATokenAndRefusesAParameterThatItDoesNotKnow(Operation operation) {
        String path = operation.path().replaceFirst("\\{\\w+}", "any");
        assertThat(SERVER.with("").send(operation.method(), path, "").refusal())
                .isEqualTo("401 A bearer token is needed");
        assertThat(ADMIN.send(operation.method(), path + "?dryrun=true", "").refusal())
                .startsWith("400 there is no parameter dryrun here; ");
    }

    @Test
    void aStrangerDoesNotLearnWhichRoutesOrSnippetsThereAre() {
        Web stranger = SERVER.with("");
        assertThat(List.of(
                        stranger.get("/api/nothing"),
                        stranger.post("/api/snippets/sun", ""),
                        stranger.get("/openapi.json")))
                .extracting(Web.Answer::refusal)
                .containsOnly("401 A bearer token is needed");
        assertThat(ADA.get("/api/nothing").refusal()).isEqualTo("404 There is nothing here");
    }

    @Test
    void theLimitsOnSizeAndRateHoldAndThatOnSizeForWebhooksToo() {
        try (TestServer server = new TestServer("{\"http\": {\"requestBytes\": 1000, \"requestsPerMinute\": 2}}")) {
            Web web = server.with("");
            String large = "x".repeat(1001);
            assertThat(List.of(web.eval(large), web.post("/hooks/any", large)))
                    .extracting(Web.Answer::refusal)
                    .containsOnly("413 The request is over 1000 bytes (http.requestBytes)");
            assertThat(web.get("/api/runs").status()).isEqualTo(200);
            assertThat(web.get("/api/runs").refusal()).startsWith("429 You have made over 2 requests in a minute");
        }
    }

    @ParameterizedTest
    @CsvSource({"/api/runs, 'POST, GET'", "/api/snippets/sum, 'GET, DELETE, POST'"})
    void aWrongMethodIsToldTheRightOnes(String path, String allowed) {
        Web.Answer answer = ADA.send("PUT", path, "");
        assertThat(answer.refusal()).isEqualTo("405 This takes " + allowed);
        assertThat(answer.header("Allow")).isEqualTo(allowed);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                      | code is missing
            {"code": null}                          | code is missing
            [1]                                     | the body must be a JSON object
            {broken                                 | the body is not JSON: line 1, column 2
            {"code": ["1"]}                         | code must not be an object or an array
            {"code": "1", "dry_run": "yes"}         | dry_run must be true or false
            {"code": "1", "timeout_ms": -1}         | timeout_ms must be a whole number from 0 to 2147483647
            {"code": "1", "timeout_ms": 2147483648} | timeout_ms must be a whole number from 0 to 2147483647
            """)
    void aBodyThatIsWrongIsRefusedWithTheReason(String body, String reason) {
        assertThat(ADA.post("/api/runs", body).refusal()).startsWith("400 " + reason);
    }

    @Test
    void parametersComeFromThePathBeforeTheQueryAndFromThatBeforeTheBody() {
        JsonNode reply = ADA.post("/api/runs?code=arg.n", "\uFEFF{\"code\": \"0\", \"arg\": {\"n\": 7}}")
                .json();
        assertThat(reply.path("result").intValue()).isEqualTo(7);
        String run = reply.path("run").stringValue();
        assertThat(ADA.get("/api/runs/" + run + "?run=other")
                        .json()
                        .path("code")
                        .stringValue())
                .isEqualTo("arg.n");
    }

    @Test
    void runsAreListedNewestFirstUpToTheLimit() {
        String first = runOf("1");
        String second = runOf("2");
        assertThat(ADA.get("/api/runs?limit=2").json().findValuesAsString("run"))
                .containsExactly(second, first);
        assertThat(ADA.get("/api/runs?limit=0").refusal()).isEqualTo("400 the limit must be at least 1");
    }

    @Test
    void aSessionHasResultsOfItsOwn() {
        ADA.post("/api/runs?session=own", "{\"code\": \"'kept'\"}");
        assertThat(Stream.of("own", "another")
                        .map(session -> ADA.post("/api/runs?session=" + session, "{\"code\": \"$results.length\"}"))
                        .map(answer -> answer.json().path("result").intValue()))
                .containsExactly(1, 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1                                                | 200 | ``                | 0
            shop.add({})                                     | 400 | INVALID_ARGUMENTS | 0
            shop.purge({id: 'a'})                            | 403 | DENIED            | 0
            shop.remove({id: 'a'})                           | 409 | APPROVAL_REQUIRED | 0
            throw 1                                          | 422 | SCRIPT_ERROR      | 0
            shop.add({a: await shop.order({id: 'a'}), b: 1}) | 422 | INVALID_ARGUMENTS | 1
            shop.purge({id: await shop.order({id: 'a'})})    | 422 | DENIED            | 1
            shop.remove({id: await shop.order({id: 'a'})})   | 409 | APPROVAL_REQUIRED | 1
            """)
    void aStatusSaysThatNothingWasWrittenOnlyIfNothingWas(String code, int status, String error, int writes) {
        Web.Answer answer = ADA.eval(code);
        assertThat(Json.text(answer.json().at("/error/code"))).isEqualTo(error);
        assertThat(answer.status()).isEqualTo(status);
        assertThat(SERVER.writes).hasSize(writes);
    }

    @Test
    void aReplyIsUncutAndHasItsImagesInline() {
        JsonNode reply = ADA.eval("['x'.repeat(50000), {type: 'image', data: 'AAEC', mimeType: 'image/png'}]")
                .json();
        assertThat(reply.at("/result/0").stringValue()).hasSize(50_000);
        assertThat(reply.at("/media/0/data").stringValue()).isEqualTo("AAEC");
    }
}
