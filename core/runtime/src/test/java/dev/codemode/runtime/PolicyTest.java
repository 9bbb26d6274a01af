package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.at;
import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.connectors.config.ConfigException;
import dev.codemode.sandbox.ErrorCode;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("stored")
class PolicyTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"policy": [
              {"match": "up.send-mail", "action": "deny"},
              {"match": "up.write", "args": {"file.path": "/etc/*"}, "action": "deny"},
              {"match": "up.drop", "args": {"name": "tmp_*"}, "action": "allow"},
              {"match": "@destructive", "action": "ask"},
              {"match": "up.put", "rateLimit": {"calls": 2, "perSeconds": 3600}},
              {"match": "@writes", "args": {"frozen": true}, "action": "deny"}]}
            """);

    private final FakeTools up = GATEWAY.up;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "up.send_mail()",
                "up.sendMail.raw()",
                "tools.up['send-' + 'mail']()",
                "up_send_mail()",
                "tools.sendMail()",
                "up.write({file: {path: '/etc/hosts'}})",
                "up.write({file: [{path: 'a'}, {path: ['/etc/x']}]})",
                "up.write({frozen: true})"
            })
    void aDeniedCallIsDeniedHoweverItIsMade(String code) {
        assertThat(GATEWAY.run(code).errorCode()).contains(ErrorCode.DENIED);
        assertThat(up.received()).isEmpty();
    }

    @Test
    void theFirstMatchingRuleWins() {
        GATEWAY.result(
                "[await up.drop({name: 'tmp_1'}), await up.write({file: {path: '/var'}}), await up.read({frozen: true})]");
        assertThat(GATEWAY.run("up.drop({name: ['tmp_1', 'users']})").errorCode())
                .contains(ErrorCode.APPROVAL_REQUIRED);
    }

    @Test
    void aDeniedToolIsNowhereToBeSeen() throws InterruptedException {
        assertThat(GATEWAY.callTool("get_tool_definitions", "{}").text())
                .contains("function write")
                .doesNotContain("mail");
        assertThat(GATEWAY.result("[Object.keys(up), searchTools('send email'), help('up')]"))
                .doesNotContain("mail");
        assertThat(at(GATEWAY.run("up.send_mial()"), "/error/hint")).doesNotContain("mail");
    }

    @Test
    void aRateLimitHoldsAcrossRestartsAndIgnoresReusedCalls() {
        Reply first = GATEWAY.run("await up.put({n: 1}); await up.put({n: 2})");
        GATEWAY.restart();
        assertThat(GATEWAY.resume(first).ok()).isTrue();
        Reply third = GATEWAY.run("await up.put({n: 3})");
        assertThat(third.errorCode()).contains(ErrorCode.LIMIT_EXCEEDED);
        assertThat(third.json().at("/error/data/retryAfterMs").longValue()).isPositive();
        assertThat(up.received()).hasSize(2);
    }

    @Test
    void aPauseCannotBeCaughtAndLastsUntilAPersonApproves() {
        Reply paused = GATEWAY.run(
                "await up.write(); try { await Promise.all([up.drop({n: 1}), up.drop({n: 2})]) } finally { await up.write({n: 3}) }");
        assertThat(paused.errorCode()).contains(ErrorCode.APPROVAL_REQUIRED);
        assertThat(at(paused, "/pending/1")).isEqualTo("{\"tool\":\"up.drop\",\"args\":{\"n\":2},\"state\":\"held\"}");
        assertThat(GATEWAY.resume(paused).errorCode()).contains(ErrorCode.APPROVAL_REQUIRED);
        assertThat(up.received()).containsExactly("write {}");

        assertThat(GATEWAY.codemode().runs().approve(paused.run())).hasSize(3);
        assertThat(GATEWAY.resume(paused).ok()).isTrue();
        assertThat(up.received()).containsExactly("write {}", "drop {\"n\":1}", "drop {\"n\":2}", "write {\"n\":3}");
        assertThatThrownBy(() -> GATEWAY.codemode().runs().approve(paused.run()))
                .hasMessageContaining("not waiting");
    }

    @Test
    void anApprovalCoversThoseArgumentsOnce() {
        Reply paused = GATEWAY.run("await up.drop({n: 1})");
        GATEWAY.codemode().runs().approve(paused.run());
        assertThat(GATEWAY.resume(paused, "await up.drop({n: 2})").errorCode()).contains(ErrorCode.APPROVAL_REQUIRED);
        assertThat(GATEWAY.run("await up.drop({n: 1})").errorCode()).contains(ErrorCode.APPROVAL_REQUIRED);
        assertThat(GATEWAY.resume(paused, "await up.drop({n: 1}); await up.drop({n: 1})")
                        .errorCode())
                .contains(ErrorCode.APPROVAL_REQUIRED);
        assertThat(up.received()).containsExactly("drop {\"n\":1}");
    }

    @Test
    void anApprovalIsSpentEvenIfTheCallFails() {
        Reply paused = GATEWAY.run("await up.drop({fail: 1})");
        GATEWAY.codemode().runs().approve(paused.run());
        assertThat(GATEWAY.resume(paused).errorCode()).contains(ErrorCode.TOOL_ERROR);
        assertThat(GATEWAY.resume(paused).errorCode()).contains(ErrorCode.APPROVAL_REQUIRED);
    }

    @Test
    void aRejectedCallIsDenied() {
        Reply paused = GATEWAY.run("up.drop().catch(e => e.code)");
        GATEWAY.codemode().runs().reject(paused.run());
        assertThat(result(GATEWAY.resume(paused))).isEqualTo("\"DENIED\"");
        assertThat(up.received()).isEmpty();
    }

    @Test
    @Tag("slow")
    void aPersonAtHandIsAskedAndTheWaitIsNotCharged() {
        List<String> asked = new ArrayList<>();
        Approver slow = (tool, arguments) -> {
            asked.add(tool + arguments);
            Thread.sleep(2500);
            return Approver.Decision.APPROVED;
        };
        assertThat(GATEWAY.run(RunRequest.of("up.drop({n: 1})")
                                .withApprover(slow)
                                .withTimeoutMs(2000))
                        .ok())
                .isTrue();
        assertThat(asked).containsExactly("up.drop{\"n\":1}");
    }

    @Test
    void aScriptThatSpinsWhileAPersonIsAskedStillTimesOut() {
        Approver absent = (_, _) -> {
            Thread.sleep(Long.MAX_VALUE);
            return Approver.Decision.APPROVED;
        };
        String code = "up.drop(); await new Promise(go => setTimeout(go, 50)); for (;;) {}";
        assertThat(GATEWAY.run(RunRequest.of(code).withApprover(absent).withTimeoutMs(500))
                        .errorCode())
                .contains(ErrorCode.TIMEOUT);
        assertThat(up.received()).isEmpty();
    }

    @Test
    void mistakesInSettingsAreAllReported() {
        assertThatThrownBy(() -> new TestGateway("""
                {"limits": {"timeoutMS": 5, "memoryMb": 1}, "policy": [{"match": "@wirtes", "action": "block", "when": 1}]}
                """))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll(
                        "did you mean timeoutMs?",
                        "memoryMb must be a whole number from 48",
                        "match must be a glob",
                        "not \"block\"",
                        "when is not part of a rule");
    }
}
