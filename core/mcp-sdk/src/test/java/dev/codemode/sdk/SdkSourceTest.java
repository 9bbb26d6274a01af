package dev.codemode.sdk;

import static dev.codemode.sdk.TestGateway.CODEMODE;
import static dev.codemode.sdk.TestGateway.SHOP;
import static dev.codemode.sdk.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.runtime.Reply;
import dev.codemode.runtime.RunRequest;
import dev.codemode.sandbox.ErrorCode;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
@ExtendWith(TestGateway.class)
class SdkSourceTest {
    /** The last three are the SDK's servers behind the gateway's own connectors. */
    @ParameterizedTest
    @ValueSource(strings = {"own", "own_stateless", "client", "streamable", "sse", "stateless"})
    void eachWayToTheSdksToolsReadsWritesAndFails(String server) {
        assertThat(result(server + ".add({a: 0.5, b: 2})")).isEqualTo("{\"sum\":2.5}");
        assertThat(CODEMODE.run(server + ".order({id: 'thé'})").writes())
                .containsExactly(Map.entry(server + ".order", 1));
        assertThat(CODEMODE.run(server + ".refuse()").toString()).contains("TOOL_ERROR", "no such item");
        assertThat(SHOP.writes).containsExactly("order thé");
    }

    @ParameterizedTest
    @ValueSource(strings = {"own", "client", "streamable"})
    void callsThatAreMadeTogetherAllArrive(String server) {
        assertThat(result("(await Promise.all(Array.from({length: 40}, (_, id) => %s.order({id})))).length"
                        .formatted(server)))
                .isEqualTo("40");
        assertThat(SHOP.writes).hasSize(40).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(strings = {"modern", "modern_client"})
    void aServerOfTheModernRevisionIsReached(String server) {
        assertThat(result(server + ".echo({a: ['世界']})")).isEqualTo("{\"a\":[\"世界\"]}");
    }

    @Test
    void aToolThatIsMarkedReadOnlyIsCalledInADryRun() {
        Reply reply = CODEMODE.run(RunRequest.of("[await modern_client.echo({a: 1}), await modern.echo({a: 2})]")
                .withDryRun(true));

        assertThat(reply.calls()).extracting(Reply.Call::tool).containsExactly("modern.echo");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hasty.order_slowly()", "client.order_and_throw()"})
    void aFailureThatMayHaveComeAfterSendingIsAnUnknownOutcomeAndIsNotRepeated(String code) {
        Reply first = CODEMODE.run(code);
        Reply resumed = CODEMODE.run(RunRequest.resuming(first.run()));

        assertThat(first.errorCode()).contains(ErrorCode.OUTCOME_UNKNOWN);
        assertThat(resumed.errorCode()).contains(ErrorCode.OUTCOME_UNKNOWN);
        assertThat(SHOP.writes).hasSize(1);
    }

    @Test
    void aClientThatCannotConnectHasSentNothing() {
        Reply reply = CODEMODE.run("nowhere.order({id: 1})");

        assertThat(reply.errorCode()).contains(ErrorCode.TOOL_UNAVAILABLE);
        assertThat(reply.calls()).isEmpty();
    }

    @Test
    void aServersInstructionsAreShown() throws InterruptedException {
        assertThat(CODEMODE.agentTools().call("get_tool_definitions", "{\"servers\": [\"client\"]}"))
                .contains("Orders are final.", "function order(");
    }
}
