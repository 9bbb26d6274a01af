package dev.codemode.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import java.net.URLEncoder;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Deliveries as GitHub, Stripe and senders of Standard Webhooks make them. */
class WebhookSendersTest {
    private static final String KEY = "whsec_" + Base64.getEncoder().encodeToString("the-signing-key".getBytes(UTF_8));

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"triggers": {
              "all": {"snippet": "deploy", "webhook": {"secret": "%1$s"}},
              "some": {"snippet": "deploy", "webhook": {"secret": "%1$s", "events": ["push", "pull_request.closed", "invoice.*"]}}}}
            """.formatted(KEY));

    @BeforeAll
    static void addSnippet() throws InterruptedException {
        var _ = GATEWAY.codemode().snippets().add("deploy.js", "return arg", Optional.empty());
    }

    @ParameterizedTest
    @CsvSource({
        "all, ping, , false",
        "all, star, , true",
        "some, push, , true",
        "some, star, , false",
        "some, pull_request, opened, false",
        "some, pull_request, closed, true"
    })
    void aTriggerChoosesItsEventsAndAPingRunsNothing(String trigger, String event, String action, boolean runs)
            throws Exception {
        JsonNode answer = fromGitHub(trigger, event, Json.write(Json.object().put("action", action)));

        assertThat(answer.has("ignored")).isEqualTo(!runs);
        assertThat(answer.has("job") ? argumentOf(answer).path("webhookEvent").stringValue() : "none")
                .isEqualTo(runs ? event : "none");
    }

    @Test
    void aFormIsReadAndGitHubsPayloadIsUnpacked() throws Exception {
        assertThat(argumentOf(
                        fromGitHub("all", "push", "payload=" + URLEncoder.encode("{\"ref\": \"größe & co\"}", UTF_8))))
                .hasToString("{\"ref\":\"größe & co\",\"webhookEvent\":\"push\"}");
        assertThat(argumentOf(fromGitHub("all", "push", "a=1+2&b=x&b=y")))
                .hasToString("{\"a\":\"1 2\",\"b\":[\"x\",\"y\"],\"webhookEvent\":\"push\"}");
    }

    @Test
    void stripesSignatureHoldsForFiveMinutesAndAnEventMakesOneJob() throws Exception {
        JsonNode first = fromStripe(0);

        assertThat(argumentOf(first).path("webhookEvent").stringValue()).isEqualTo("invoice.paid");
        assertThat(fromStripe(-200).path("job")).isEqualTo(first.path("job"));
        assertThatThrownBy(() -> fromStripe(-400))
                .isInstanceOf(NotAllowedException.class)
                .hasMessageContaining("5 minutes");
    }

    @ParameterizedTest
    @ValueSource(strings = {"webhook-", "svix-"})
    void aStandardSignatureCoversTheIdAndTheTime(String prefix) throws Exception {
        assertThat(argumentOf(standard(prefix, "m1", 0)).path("webhookEvent").stringValue())
                .isEqualTo("invoice.sent");
        assertThatThrownBy(() -> standard(prefix, "m2", 0)).hasMessageContaining("the signature is wrong");
        assertThatThrownBy(() -> standard(prefix, "m1", 400)).hasMessageContaining("5 minutes");
    }

    @Test
    void whatOneSchemeSignedCannotBeReplayedAsAnothers() {
        assertThatThrownBy(() -> fromGitHub("all", "push", "1.{\"name\":\"=&payload=%7B%7D&\"}"))
                .hasMessageContaining("must be a JSON object");
    }

    private static JsonNode fromGitHub(String trigger, String event, String body) throws GeneralSecurityException {
        return deliver(
                trigger,
                body,
                Map.of(
                        "X-GitHub-Event",
                        event,
                        "X-Hub-Signature-256",
                        "sha256=" + HexFormat.of().formatHex(sign(KEY, body))));
    }

    private static JsonNode fromStripe(int offset) throws GeneralSecurityException {
        String body = "{\"id\": \"evt_1\", \"type\": \"invoice.paid\"}";
        long time = Instant.now().getEpochSecond() + offset;
        return deliver(
                "some",
                body,
                Map.of(
                        "Stripe-Signature",
                        "t=%d,v1=00,v1=%s,v0=00"
                                .formatted(time, HexFormat.of().formatHex(sign(KEY, time + "." + body)))));
    }

    private static JsonNode standard(String prefix, String id, int offset) throws GeneralSecurityException {
        String body = "{\"type\": \"invoice.sent\"}";
        long time = Instant.now().getEpochSecond() + offset;
        String signature = Base64.getEncoder().encodeToString(sign("the-signing-key", "m1." + time + "." + body));
        return deliver(
                "some",
                body,
                Map.of(
                        prefix + "id",
                        id,
                        prefix + "timestamp",
                        "" + time,
                        prefix + "signature",
                        "v1,AAAA v1," + signature));
    }

    private static JsonNode deliver(String trigger, String body, Map<String, String> headers) {
        Map<String, String> anyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        anyCase.putAll(headers);
        return GATEWAY.codemode()
                .triggers()
                .receive(trigger, body.getBytes(UTF_8), name -> Optional.ofNullable(anyCase.get(name)))
                .orElseThrow();
    }

    private static JsonNode argumentOf(JsonNode job) {
        return GATEWAY.codemode().jobs().show(job.required("job").stringValue()).required("arg");
    }

    private static byte[] sign(String key, String text) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key.getBytes(UTF_8), "HmacSHA256"));
        return mac.doFinal(text.getBytes(UTF_8));
    }
}
