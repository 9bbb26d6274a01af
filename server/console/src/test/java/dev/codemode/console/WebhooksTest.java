package dev.codemode.console;

import static dev.codemode.console.TeamFixture.ADA;
import static dev.codemode.console.TeamFixture.ADMIN;
import static dev.codemode.console.TeamFixture.SERVER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.testing.Web;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@ExtendWith(TeamFixture.class)
class WebhooksTest {
    private static final String HEADER = "X-Hub-Signature-256";
    private static final String BODY = "{\"a\": 8,  \"b\": 100}";

    private final Web sender = SERVER.with("");

    @Test
    void aSignedDeliveryNeedsNoTokenAndAddsToTheTriggersArgument() throws GeneralSecurityException {
        Web.Answer answer = deliver(BODY);
        assertThat(answer.status()).isEqualTo(202);
        assertThat(answer.json().propertyNames()).containsExactly("job", "state");
        assertThat(awaitJob(answer).at("/reply/result").intValue()).isEqualTo(9);
    }

    @Test
    void aWrongSignatureAndAWrongNameGetTheSameAnswerAndNoTokenHelps() throws GeneralSecurityException {
        assertThat(List.of(
                        sender.post("/hooks/push", BODY),
                        sender.post("/hooks/push", BODY, HEADER, "not a signature"),
                        sender.post("/hooks/push", BODY + " ", HEADER, inHex(BODY)),
                        sender.post("/hooks/none", BODY, HEADER, inHex(BODY)),
                        sender.post("/hooks/other", BODY, HEADER, inHex(BODY)),
                        ADMIN.post("/hooks/push", BODY)))
                .extracting(Web.Answer::refusal)
                .containsOnly("401 there is no such webhook, or the signature is wrong");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Idempotency-Key", "X-GitHub-Delivery"})
    void aDeliveryThatIsSentAgainMakesOneJob(String idHeader) throws GeneralSecurityException {
        String body = "{\"id\": \"tea\"}";
        String signature = Base64.getEncoder().encodeToString(sign(body));
        List<JsonNode> jobs = Stream.of(idHeader + "1", idHeader + "1", idHeader + "2")
                .map(id -> awaitJob(sender.post("/hooks/other", body, "X-Own", signature, idHeader, id)))
                .toList();
        assertThat(jobs.get(1)).isEqualTo(jobs.get(0));
        assertThat(SERVER.writes).containsExactly("order tea", "order tea");
    }

    @Test
    void aBodyThatIsNoObjectIsRefused() throws GeneralSecurityException {
        assertThat(deliver("[1]").refusal()).isEqualTo("400 a snippet's argument must be a JSON object");
    }

    @Test
    void aPausedTriggerAsksItsSenderToTryLater() throws GeneralSecurityException {
        ADMIN.post("/api/triggers/push/pause", "");
        Web.Answer whilePaused = deliver(BODY);
        ADMIN.post("/api/triggers/push/resume", "");
        assertThat(whilePaused.refusal()).isEqualTo("503 The trigger is paused");
        assertThat(awaitJob(deliver(BODY)).path("state").stringValue()).isEqualTo("done");
    }

    private Web.Answer deliver(String body) throws GeneralSecurityException {
        return sender.post("/hooks/push", body, HEADER, inHex(body));
    }

    private static JsonNode awaitJob(Web.Answer accepted) {
        return ADA.awaitEnd("/api/jobs/" + accepted.json().required("job").stringValue());
    }

    private static String inHex(String body) throws GeneralSecurityException {
        return "sha256=" + HexFormat.of().formatHex(sign(body));
    }

    private static byte[] sign(String body) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec("signing-secret".getBytes(UTF_8), "HmacSHA256"));
        return mac.doFinal(body.getBytes(UTF_8));
    }
}
