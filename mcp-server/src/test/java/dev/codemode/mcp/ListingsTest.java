package dev.codemode.mcp;

import static dev.codemode.mcp.Messages.errorIn;
import static dev.codemode.mcp.Messages.modern;
import static dev.codemode.mcp.Messages.outcomeIn;
import static dev.codemode.mcp.TestGateway.ADA;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.McpHeaders;
import dev.codemode.protocol.Meta;
import dev.codemode.protocol.Rpc;
import dev.codemode.testing.Patience;
import dev.codemode.testing.Web;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Snippets as tools and resources, and how a client hears that they have changed. */
@ExtendWith(TestGateway.class)
class ListingsTest {

    @Test
    void aSnippetThatARunSavesIsAnnouncedAtOnceAsAToolAndAResource() throws Exception {
        try (TestClient client = new StdioTestClient()) {
            client.initialize("{}");
            client.execute("// @name: seven\n// @description: The number\n7");
            assertThat(client.listChanges).extracting(Rpc::method).containsExactly("notifications/tools/list_changed");

            assertThat(client.call("tools/list", Json.object()).at("/result/tools"))
                    .extracting(tool -> tool.path("name").stringValue())
                    .contains("seven");
            assertThat(outcomeIn(client.call("tools/call", Json.object().put("name", "seven"))))
                    .isEqualTo("7");
            assertThat(client.call("resources/list", Json.object()).findValuesAsString("uri"))
                    .contains("snippet://seven");
            JsonNode read = client.call("resources/read", Json.object().put("uri", "snippet://seven"))
                    .at("/result/contents/0");
            assertThat(read.path("mimeType").stringValue()).isEqualTo("text/javascript");
            assertThat(read.path("text").stringValue())
                    .startsWith("// @name: seven")
                    .contains("\n7");
        }
    }

    @Test
    void aChangeMadeElsewhereIsAnnouncedToEachKindOfListener() throws Exception {
        try (TestClient stdio = new StdioTestClient();
                HttpTestClient classic = new HttpTestClient();
                TestClient modern = new HttpTestClient()) {
            for (TestClient client : List.of(stdio, classic)) {
                client.initialize("{}");
                client.call("tools/list", Json.object());
            }
            modern.call("resources/list", modern(Json.object()));
            classic.listen();
            ObjectNode wanted = Json.object().put("resourcesListChanged", true).put("promptsListChanged", true);
            long subscription = modern.request(
                    "subscriptions/listen",
                    modern(Json.object().set("notifications", wanted.deepCopy().put("otherListChanged", true))));
            JsonNode acknowledgement = modern.next();
            assertThat(Rpc.method(acknowledgement)).isEqualTo("notifications/subscriptions/acknowledged");
            assertThat(acknowledgement.at("/params/notifications")).isEqualTo(wanted);
            // A stop must not wait for those who only listen.
            Patience.await().until(() -> !TestGateway.HOST.isBusy());

            ADA.snippets().add("eight.js", "8", Optional.empty());
            for (TestClient client : List.of(stdio, classic)) {
                assertThat(Rpc.method(client.listChanges.take())).isEqualTo("notifications/tools/list_changed");
            }
            JsonNode change = modern.listChanges.take();
            assertThat(Rpc.method(change)).isEqualTo("notifications/resources/list_changed");
            assertThat(change.at("/params/_meta").path(Meta.SUBSCRIPTION).longValue())
                    .isEqualTo(subscription);
        }
    }

    @Test
    void aRenamedSnippetAnswersToItsOldNameAsAToolAndAResource() throws Exception {
        ADA.snippets().add("ten.js", "10", Optional.empty());
        ADA.snippets().rename("ten", "decade");
        try (TestClient client = new StdioTestClient()) {
            client.initialize("{}");
            assertThat(outcomeIn(client.call("tools/call", Json.object().put("name", "ten"))))
                    .isEqualTo("10");
            assertThat(client.call("resources/read", Json.object().put("uri", "snippet://ten"))
                            .at("/result/contents/0/text")
                            .stringValue())
                    .startsWith("// @name: decade");
            assertThat(client.call("resources/list", Json.object()).findValuesAsString("uri"))
                    .contains("snippet://decade")
                    .doesNotContain("snippet://ten");
        }
    }

    @Test
    void aPrivateSnippetIsNoToolOrResourceOfAnotherUsers() throws InterruptedException {
        ADA.snippets().add("nine.js", "9", Optional.empty());
        Web bob = TestGateway.with("token-of-bob");
        String session = bob.openSession();
        assertThat(Stream.of(
                                Rpc.request(1, "tools/call", Json.object().put("name", "nine")),
                                Rpc.request(2, "resources/read", Json.object().put("uri", "snippet://nine")))
                        .map(request -> errorIn(bob.post("/mcp", Json.write(request), McpHeaders.SESSION, session)
                                .json())))
                .containsExactly("-32602 Unknown tool: nine", "-32002 Resource not found");
    }
}
