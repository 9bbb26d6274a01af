package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrivacyTest {
    private static final String SECRET = "hunter2\"secret";

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"secrets": ["hunter2\\"secret"], "mask": true, "cache": {"ttlMs": 3600000, "match": "up.add"}}
            """);

    private final FakeTools up = GATEWAY.up;

    @Test
    void aSecretIsNeitherShownNorStoredAndStillReplays() throws IOException {
        CompletableFuture<ToolResult> secret =
                CompletableFuture.completedFuture(ToolResult.of(Json.object().put("key", SECRET)));
        up.answerNext(secret);
        String code = "const {key} = await up.read(); console.log(key); await up.write({key});";
        Reply failed = GATEWAY.run(code + "throw new Error(key)");
        up.answerNext(secret);
        Reply resumed = GATEWAY.resume(failed, code + "({[key]: key, length: key.length})");

        assertThat(result(resumed)).isEqualTo("{\"[redacted]\":\"[redacted]\",\"length\":14}");
        assertThat(up.received()).containsExactly("read {}", "write {\"key\":\"hunter2\\\"secret\"}", "read {}");
        assertThat(failed + " " + resumed + GATEWAY.codemode().runs().show(failed.run()))
                .doesNotContain("hunter2");
        try (Stream<Path> files = Files.list(GATEWAY.home)) {
            for (Path file : files.filter(path -> path.toString().contains("codemode.db"))
                    .toList()) {
                assertThat(Files.readString(file, StandardCharsets.ISO_8859_1)).doesNotContain("hunter2");
            }
        }
    }

    @Test
    void aScriptCannotSpellASealedSecret() {
        String forged = "\u0001codemode.secrets[0]/0\u0002";
        assertThat(result(GATEWAY.resume(GATEWAY.run("'" + forged + "'.length"))))
                .isEqualTo(String.valueOf(forged.length()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ann.o+x@mail.example.org",
                "+44 20 7946 0958",
                "(415) 555-0132",
                "415-555-0132",
                "4111 1111 1111 1111",
                "378282246310005"
            })
    void personalDataBecomesATokenThatTurnsBackInArguments(String value) {
        Reply reply = GATEWAY.run("console.log(arg = '" + value + "'); `call ${arg}.`");
        assertThat(reply.result().stringValue()).matches("call \\[(EMAIL|PHONE|CARD)_\\d+]\\.");
        assertThat(reply.toString()).doesNotContain(value);

        GATEWAY.run("up.write({text: " + result(reply) + "})");
        assertThat(up.received()).containsExactly("write {\"text\":\"call " + value + ".\"}");
    }

    @Test
    void otherNumbersAreLeftAlone() {
        String plain = "[\"2024-01-15 10:30\",1700000000000,\"4111 1111 1111 1112\",\"192.168.100.200\",\"lib@1.2.3\"]";
        assertThat(GATEWAY.result(plain)).isEqualTo(plain);
    }

    @Test
    void aCachedReadIsReusedUntilItsServerIsWrittenTo() {
        assertThat(
                        GATEWAY.result(
                                "[await up.add({a: 1}), await up.add({a: 1}), await up.read(), await up.read()].map(r => r.serial)"))
                .isEqualTo("[1,1,2,3]");
        assertThat(GATEWAY.result("[await up.add({a: 1}), await up.write(), await up.add({a: 1})].map(r => r.serial)"))
                .isEqualTo("[1,4,5]");
    }
}
