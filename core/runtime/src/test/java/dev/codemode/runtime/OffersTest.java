package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Servers' prompts and resources, as the gateway offers them. */
class OffersTest {
    private static final AgentTools.Caller CALLER = new AgentTools.Caller("agent");
    private static final Offers.Effort ASK = Offers.Effort.ASK;

    @AutoClose
    private final TestGateway gateway = new TestGateway("{}");

    @Test
    void twoServersListsAreJoinedAndEachItemLeadsToItsOwn() throws Exception {
        Offers offers = open("{}", "one", "two");

        assertThat(offers.prompts(ASK).getFirst())
                .hasToString("{\"name\":\"one_review\",\"arguments\":[{\"name\":\"file\",\"required\":true}]}");
        assertThat(uris(offers))
                .containsExactly(
                        "notes://today",
                        "notes://private/diary",
                        "codemode://two/notes://today",
                        "codemode://two/notes://private/diary");
        assertThat(offers.prompt("two_review", Json.object().put("file", "a.js"), CALLER)
                        .findValues("content"))
                .hasToString(
                        "[{\"type\":\"text\",\"text\":\"two reviews a.js with [redacted]\"}, {\"type\":\"image\",\"mimeType\":\"image/png\",\"data\":\"AAAA\"}]");
        assertThat(offers.read("codemode://two/notes://today", CALLER))
                .hasToString(
                        "{\"contents\":[{\"uri\":\"codemode://two/notes://today\",\"text\":\"two has notes://today\"}]}");
        assertThat(read(offers, "notes://work/index")).isEqualTo("one has notes://work/index");
        assertThat(complete(offers, "prompt", "name", "two_review")).containsExactly("review");
        assertThatThrownBy(() -> offers.prompt("review", Json.object(), CALLER)).isInstanceOf(NotFoundException.class);
        assertThatThrownBy(() -> read(offers, "other://thing")).isInstanceOf(NotFoundException.class);
        assertThat(gateway.callTool("execute_code", "{\"code\": \"$results.length\"}")
                        .text())
                .contains("\"result\":0");
    }

    @Test
    void aLaterLaunchListsThemWithoutStartingAServer() throws Exception {
        List<String> first = uris(open("{}", "one"));
        gateway.restart();
        Offers offers = gateway.codemode().agentTools().offers();

        assertThat(uris(offers)).isEqualTo(first).isNotEmpty();
        assertThat(offers.prompts(ASK)).hasSize(1);
        assertThat(offers.templates(ASK)).hasSize(1);
        assertThat(log()).containsOnlyOnce("initialize");
    }

    @Test
    void thePolicyHidesAndRefusesWhatItDenies() throws Exception {
        Offers offers = open("""
                {"policy": [{"match": "one.read_resource", "args": {"uri": "notes://private/*"}, "action": "deny"}, {"match": "one.get_prompt", "action": "deny"}]}
                """, "one");

        assertThat(uris(offers)).containsExactly("notes://today");
        assertThat(offers.prompts(ASK)).isEmpty();
        assertThat(complete(offers, "resource", "uri", "notes://{folder}/index"))
                .containsExactly("public");
        for (String uri : List.of("notes://private/diary", "codemode://one/notes://private/diary")) {
            assertThatThrownBy(() -> read(offers, uri)).isInstanceOf(NotAllowedException.class);
            assertThatThrownBy(() -> offers.subscribe(uri)).isInstanceOf(NotAllowedException.class);
        }
        assertThatThrownBy(() -> offers.prompt("one_review", Json.object(), CALLER))
                .isInstanceOf(NotFoundException.class);
        assertThat(log()).doesNotContain("resources/read", "resources/subscribe", "prompts/get");
    }

    @Test
    void whatWaitsForApprovalIsGivenOnceWhenItIsAskedForAgain() throws Exception {
        Offers offers = open("{\"policy\": [{\"match\": \"read_resource\", \"action\": \"ask\"}]}", "one");
        assertThatThrownBy(() -> read(offers, "notes://today")).hasMessageContaining("is approved, ask again");

        var _ = gateway.codemode()
                .runs()
                .approve(gateway.codemode().runs().waiting(1).at("/0/run").stringValue());

        assertThat(read(offers, "notes://today")).isEqualTo("one has notes://today");
        assertThatThrownBy(() -> read(offers, "notes://today")).isInstanceOf(NotAllowedException.class);
    }

    @Test
    void aLinkCanBeReadThoughItsServerListsNothing() throws Exception {
        Offers offers = open("{}", "one", "unlisted");

        List<JsonNode> links = gateway.callTool("execute_code", "{\"code\": \"unlisted.link()\"}")
                .links();

        assertThat(links)
                .singleElement()
                .hasToString(
                        "{\"name\":\"report\",\"uri\":\"codemode://unlisted/reports://7\",\"type\":\"resource_link\"}");
        assertThat(read(offers, "codemode://unlisted/reports://7")).isEqualTo("unlisted has reports://7");
        assertThat(read(offers, "reports://7")).isEqualTo("unlisted has reports://7");
        assertThat(gateway.result("(await unlisted.read_resource({uri: 'reports://7'})).length"))
                .isEqualTo("1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"one", "modern"})
    void aServersChangesShowWithoutAsking(String server) throws Exception {
        Offers offers = open("{}", server);
        offers.subscribe("notes://today");
        await().until(() ->
                log().contains("resources/subscribe") || Collections.frequency(log(), "subscriptions/listen") == 2);
        long before = offers.versionOf("notes://today");

        gateway.result(server + ".change()");

        await().until(() -> offers.versionOf("notes://today") != before);
        await().until(() -> offers.prompts(Offers.Effort.AS_KNOWN).size() == 2
                && offers.resources(Offers.Effort.AS_KNOWN).size() == 3);
    }

    /** A server's name is also its flag. */
    private Offers open(String settings, String... names) throws IOException {
        ObjectNode servers = Json.object();
        for (String name : names) {
            servers.putObject(name)
                    .put("command", "node")
                    .putPOJO(
                            "args",
                            List.of(
                                    System.getProperty("codemode.root") + "/testing/fixtures/features.mjs",
                                    "--" + name))
                    .putPOJO(
                            "env",
                            new TreeMap<>(Map.of(
                                    "WHO",
                                    name,
                                    "API_TOKEN",
                                    "the-token-of-" + name,
                                    "CALL_LOG",
                                    gateway.home.resolve("log").toAbsolutePath().toString())));
        }
        gateway.configure(Json.write(servers), settings);
        return gateway.codemode().agentTools().offers();
    }

    private List<String> log() throws IOException {
        return Files.readAllLines(gateway.home.resolve("log"));
    }

    private static List<String> uris(Offers offers) throws InterruptedException {
        return offers.resources(ASK).stream()
                .map(resource -> resource.path("uri").stringValue())
                .toList();
    }

    private static String read(Offers offers, String uri) throws InterruptedException {
        return offers.read(uri, CALLER).at("/contents/0/text").stringValue();
    }

    private static Stream<String> complete(Offers offers, String type, String field, String value)
            throws InterruptedException {
        ObjectNode params = Json.object()
                .set("ref", Json.object().put("type", "ref/" + type).put(field, value));
        params.putObject("argument").put("name", "folder").put("value", "");
        return offers.complete(params).at("/completion/values").valueStream().map(JsonNode::stringValue);
    }
}
