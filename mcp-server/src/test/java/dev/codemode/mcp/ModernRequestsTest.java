package dev.codemode.mcp;

import static dev.codemode.mcp.Messages.errorIn;
import static dev.codemode.mcp.Messages.modern;
import static dev.codemode.mcp.Messages.outcomeIn;
import static dev.codemode.mcp.Messages.replyIn;
import static dev.codemode.mcp.Messages.script;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Meta;
import dev.codemode.protocol.Revisions;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Revision 2026-07-28, in which each request stands alone. */
@ExtendWith(TestGateway.class)
@ParameterizedClass
@EnumSource(TestClient.Transport.class)
class ModernRequestsTest {
    @AutoClose
    private final TestClient client;

    ModernRequestsTest(TestClient.Transport transport) throws IOException {
        client = transport.connect();
    }

    @Test
    void discoveryNamesEveryRevisionAndTheServer() throws InterruptedException {
        JsonNode result = client.call("server/discover", modern(Json.object())).path("result");
        assertThat(result.path("supportedVersions"))
                .extracting(JsonNode::stringValue)
                .containsExactly("2026-07-28", "2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05");
        assertThat(result.path("capabilities").propertyNames())
                .containsExactly("tools", "resources", "prompts", "completions", "extensions");
        assertThat(result.path("instructions").stringValue()).startsWith("This gateway has the servers up.");
        assertThat(result.path("_meta").path(Meta.SERVER).path("name").stringValue())
                .isEqualTo("codemode");
    }

    @ParameterizedTest
    @ValueSource(strings = {"server/discover", "tools/list", "resources/list", "resources/templates/list"})
    void aListIsCompleteAndMayNotBeSharedOrKept(String method) throws InterruptedException {
        JsonNode result = client.call(method, modern(Json.object())).path("result");
        assertThat(result.asObject().retain("ttlMs", "cacheScope", "resultType"))
                .isEqualTo(Json.parse("{\"ttlMs\": 0, \"cacheScope\": \"private\", \"resultType\": \"complete\"}"));
    }

    @Test
    void aReplyNamesItsSessionForTheClientToPassBack() throws InterruptedException {
        JsonNode first = client.call("tools/call", modern(script("'kept'")));
        assertThat(first.path("result").propertyNames()).containsOnly("content", "isError", "_meta", "resultType");
        ObjectNode second = modern(script("$results[0]"));
        second.withObjectProperty("arguments").set("session", replyIn(first).required("session"));
        assertThat(outcomeIn(client.call("tools/call", second))).isEqualTo("\"kept\"");
    }

    @Test
    void anotherRevisionIsRefusedWithThoseThatWouldDo() throws InterruptedException {
        ObjectNode params = modern(Json.object());
        params.withObjectProperty("_meta").put(Meta.REVISION, "2025-11-25");
        JsonNode response = client.call("tools/list", params);
        assertThat(errorIn(response))
                .isEqualTo("-32022 Unsupported protocol version. Those before 2026-07-28 begin with initialize.");
        assertThat(response.at("/error/data/requested").stringValue()).isEqualTo("2025-11-25");
        assertThat(response.at("/error/data/supported"))
                .extracting(JsonNode::stringValue)
                .isEqualTo(Revisions.ALL);
    }

    @Test
    void aRequestMustSayItsRevisionAndItsCapabilities() throws InterruptedException {
        String refusal = "-32602 _meta must have " + Meta.REVISION + " and " + Meta.CAPABILITIES;
        assertThat(errorIn(client.call("server/discover", Json.object()))).isEqualTo(refusal);
        assertThat(errorIn(client.call("tools/list", modern(Json.object(), "null"))))
                .isEqualTo(refusal);
    }

    @Test
    void whatIsNotThereIsRefusedWithThisRevisionsCodes() throws InterruptedException {
        assertThat(errorIn(client.call("ping", modern(Json.object())))).isEqualTo("-32601 Method not found: ping");
        assertThat(errorIn(client.call("tools/call", modern(Json.object().put("name", "none")))))
                .isEqualTo("-32602 Unknown tool: none");
        assertThat(errorIn(client.call("resources/read", modern(Json.object().put("uri", "snippet://none")))))
                .isEqualTo("-32602 Resource not found");
    }
}
