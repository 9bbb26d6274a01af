package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.ToolCall;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real servers, made with the official SDKs. */
@Tag("slow")
class TransportsTest {
    private static final String EVERYTHING = "node_modules/@modelcontextprotocol/server-everything/dist/index.js";

    @RegisterExtension
    final Lab lab = new Lab();

    private final HelpfulClient client = new HelpfulClient("one");

    @ParameterizedTest
    @ValueSource(strings = {"stdio", "streamableHttp", "sse"})
    void aClassicServerIsFoundOnEachTransportAndReachesTheClient(String transport) throws Exception {
        lab.client = client;
        Upstream up = transport.equals("stdio")
                ? lab.upstream("{'command': 'node', 'args': ['%s']}", Lab.CHECKOUT.resolve(EVERYTHING))
                : lab.upstream(
                        "{'url': '%s'}",
                        lab.serve("--import", "./testing/fixtures/on-loopback.mjs", EVERYTHING, transport)
                                + (transport.equals("sse") ? "/sse" : "/mcp"));

        assertThat(lab.call(up, "echo", "{'message': 'größe 世界'}").text()).contains("größe 世界");
        await().until(() -> Lab.names(up).contains("trigger-sampling-request"));
        assertThat(lab.call(up, "trigger-sampling-request", "{'prompt': 'hi'}").text())
                .contains("sampled");
        assertThat(lab.call(up, "trigger-elicitation-request", "{}").text()).contains("Ada");
        assertThat(lab.call(up, "get-roots-list", "{}").text()).contains("file:///project");
        lab.call(up, "trigger-long-running-operation", "{'duration': 0.1, 'steps': 2}");
        assertThat(client.heard()).containsSubsequence("progress 1", "progress 2");

        String uri = lab.call(up, "list_resources", "{}")
                .structured()
                .orElseThrow()
                .at("/0/uri")
                .stringValue();
        assertThat(lab.call(up, "read_resource", "{'uri': '" + uri + "'}")
                        .structured()
                        .orElseThrow()
                        .at("/0/text")
                        .stringValue())
                .isNotEmpty();
        assertThat(lab.call(up, "list_prompts", "{}").text()).contains("args-prompt");
        assertThat(lab.call(up, "get_prompt", "{'name': 'args-prompt', 'arguments': {'city': 'Oslo'}}")
                        .text())
                .contains("Oslo");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aModernServerIsFoundAsksInRoundsAndAnnouncesNewTools(boolean http) throws Exception {
        lab.client = client;
        Upstream up = http
                ? lab.upstream("{'url': '%s', 'pollMs': 3600000}", lab.serve("testing/fixtures/modern.mjs", "--http"))
                : lab.upstream(
                        "{'command': 'node', 'args': ['%s/testing/fixtures/modern.mjs'], 'pollMs': 3600000}",
                        Lab.CHECKOUT);

        assertThat(lab.call(up, "echo", "{'region': ' größe\\n'}").text()).isEqualTo("{\"region\":\" größe\\n\"}");
        assertThat(lab.call(up, "greet", "{}").text()).isEqualTo("{\"hello\":\"Ada\"}");
        lab.call(up, "grow", "{}");
        await().until(() -> Lab.names(up).contains("grown"));
    }

    @Test
    void aQuestionThatCouldBeAboutTwoClientsCallsGoesToNeither() throws Exception {
        lab.client = client;
        Upstream up = lab.upstream("{'command': 'node', 'args': ['%s']}", Lab.CHECKOUT.resolve(EVERYTHING));
        await().atMost(Duration.ofMinutes(1)).until(() -> Lab.names(up).contains("trigger-sampling-request"));
        HelpfulClient other = new HelpfulClient("other");
        CountDownLatch sent = new CountDownLatch(1);
        ToolCall slow = new ToolCall(
                Lab.tool(up, "trigger-long-running-operation"),
                Lab.json("{'duration': 600, 'steps': 1}"),
                other,
                sent::countDown);
        var _ = Detached.start(() -> up.source().call(slow));
        sent.await();

        assertThat(lab.call(up, "trigger-sampling-request", "{'prompt': 'private'}")
                        .text())
                .contains("several clients");
        assertThat(Stream.concat(client.heard().stream(), other.heard().stream()))
                .doesNotContain("sampling/createMessage");
    }
}
