package dev.codemode.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@Tag("slow")
class TeamServerTest {
    private static final String SETTINGS = """
            {"auth": {"tokens": [
                {"name": "ada", "token": "token-of-ada"}, {"name": "ada", "token": "ada-in-person", "person": true},
                {"name": "bob", "token": "token-of-bob"}, {"name": "root", "token": "token-of-root", "role": "admin"}]},
             "policy": [{"match": "up.remove", "action": "ask"}],
             "triggers": {"push": {"snippet": "sum", "webhook": {"secret": "signing-secret"}, "arg": {"b": 1}}}}
            """;

    private static User operator;
    private static User.Served server;
    private static Web nobody;
    private static Web ada;
    private static Web bob;
    private static Web admin;

    @BeforeAll
    static void serve(@TempDir Path folder) throws Exception {
        operator = new User(folder);
        operator.configure(SETTINGS);
        operator.run(
                "snippets",
                "add",
                Files.writeString(folder.resolve("sum.js"), """
                // @input: {"type": "object", "required": ["a"], "properties": {"a": {"$ref": "#/$defs/n"}, "b": {"default": 2}}, "$defs": {"n": {"type": "number"}}}
                return (await up.add(args)).sum
                """).toString());
        server = operator.serve("serve", "--port", "0");
        nobody = new Web(server.url(), "");
        ada = new Web(server.url(), "token-of-ada");
        bob = new Web(server.url(), "token-of-bob");
        admin = new Web(server.url(), "token-of-root");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/mcp", "/metrics", "/openapi.json", "/", "/runs", "/api/runs", "/api/nothing"})
    void noTokenAndABadOneGet401(String path) {
        for (Web stranger : List.of(nobody, new Web(server.url(), "token-of-eve"))) {
            Web.Answer answer = stranger.get(path);
            assertThat(answer.status()).isEqualTo(401);
            assertThat(answer.header("WWW-Authenticate")).startsWith("Bearer");
        }
        assertThat(nobody.get("/healthz").status()).isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anAgentCannotApproveItsOwnCallByAnyWay(boolean modern) throws Exception {
        JsonNode session = operator.agent(
                Map.of(
                        "token",
                        ada.token(),
                        "modern",
                        modern,
                        "elicit",
                        List.of("accept"),
                        "calls",
                        List.of(User.execute("up.remove()"))),
                server.url() + "/mcp");
        assertThat(session.path("questions")).isEmpty();
        String run = Json.parse(User.text(session, 0)).path("run").stringValue();
        assertThat(Stream.of(ada, bob)
                        .map(web ->
                                web.post("/api/runs/" + run + "/approve", "").status()))
                .containsExactly(403, 404);

        Web person = new Web(server.url(), "ada-in-person");
        assertThat(person.post("/mcp", "{}").status()).isEqualTo(403);
        assertThat((modern ? admin : person)
                        .post("/api/runs/" + run + "/approve", "")
                        .status())
                .isEqualTo(200);
        assertThat(ada.post("/api/runs", "{\"resume\": \"" + run + "\"}").body())
                .contains("removed");
    }

    @Test
    void aSnippetIsARouteThatTheOpenApiDocumentDescribes() throws Exception {
        assertThat(ada.post("/api/snippets/sum", "{\"a\": 40}")
                        .json()
                        .path("result")
                        .intValue())
                .isEqualTo(42);
        assertThat(Stream.of("{}", "[1]", "{broken")
                        .map(body -> ada.post("/api/snippets/sum", body).status()))
                .containsOnly(400);
        assertThat(ada.post("/api/snippets/sum?dryrun=true", "{\"a\": 1}").body())
                .contains("no parameter dryrun");
        assertThat(ada.post("/api/snippets/sun", "{}").status()).isEqualTo(404);

        Path other = Files.createDirectory(operator.folder.resolve("client"));
        Files.writeString(
                other.resolve("config.json"),
                Json.write(Map.of(
                        "mcpServers",
                        Map.of(
                                "team",
                                Map.of(
                                        "openapi",
                                        server.url() + "/openapi.json",
                                        "headers",
                                        Map.of("Authorization", "Bearer token-of-bob"))))));
        assertThat(operator.run(
                                "eval",
                                "--config",
                                other + "/config.json",
                                "[(await team.sum({body: {a: 1}})).result, await team.sum({body: {a: 'x'}}).catch(e => e.code)]")
                        .stdout())
                .isEqualTo("[3,\"INVALID_ARGUMENTS\"]\n");
    }

    @Test
    void aWebhookNeedsASignatureAndNoToken() throws Exception {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec("signing-secret".getBytes(UTF_8), "HmacSHA256"));
        String signature = "sha256=" + HexFormat.of().formatHex(mac.doFinal("{\"a\":8}".getBytes(UTF_8)));
        assertThat(nobody.post("/hooks/push", "{\"a\":9}", "X-Hub-Signature-256", signature)
                        .status())
                .isEqualTo(401);
        String job = nobody.post("/hooks/push", "{\"a\":8}", "X-Hub-Signature-256", signature)
                .json()
                .path("job")
                .stringValue();
        assertThat(admin.awaitEnd("/api/jobs/" + job).at("/reply/result").intValue())
                .isEqualTo(9);
        assertThat(remote(admin, "triggers", "list").stdout()).contains("push", job + " done");
        assertThat(remote(ada, "triggers", "pause", "push").stderr()).contains("only an admin");
    }

    @Test
    void theCommandLineWorksOnTheServer() throws Exception {
        Files.writeString(
                operator.folder.resolve("twice.js"),
                "// @input: {\"type\": \"object\", \"properties\": {\"n\": {\"type\": \"number\"}}}\nargs.n * 2");
        assertThat(remote(ada, "snippets", "add", "twice.js").stdout()).contains("private");
        assertThat(bob.get("/openapi.json").body()).doesNotContain("twice");
        assertThat(remote(admin, "snippets", "publish", "twice").status()).isZero();
        assertThat(remote(bob, "snippets", "run", "twice", "--n", "4").stdout()).isEqualTo("8\n");
        User.Output paused = remote(bob, "eval", "up.remove({n: $results[0]})");
        assertThat(paused.status()).isEqualTo(3);
        assertThat(remote(bob, "runs", "list", "--waiting", "--json").json()).hasSize(1);
        assertThat(remote(nobody, "runs", "list").stderr()).contains("CODEMODE_TOKEN");
    }

    @Test
    void runsAreCountedAndLoggedAsJson() throws IOException {
        String run = bob.eval("await up.echo(); throw 1").json().path("run").stringValue();
        assertThat(bob.get("/metrics").body())
                .contains(
                        "codemode_runs_seconds_count{outcome=\"SCRIPT_ERROR\"} 1",
                        "codemode_calls_seconds_bucket{answered=\"true\",server=\"up\"",
                        "codemode_jobs{state=\"dead\"} 0");
        assertThat(Files.readAllLines(server.stderr()).stream()
                        .map(Json::parse)
                        .filter(line -> Json.text(line.path("run")).equals(run)))
                .singleElement()
                .asString()
                .contains("\"user\":\"bob\"", "\"outcome\":\"SCRIPT_ERROR\"");
    }

    private static User.Output remote(Web as, String... words) throws IOException, InterruptedException {
        ProcessBuilder command = operator.launcher(
                Stream.concat(Stream.of(words), Stream.of("--remote", as.url())).toArray(String[]::new));
        command.environment()
                .putAll(Map.of("CODEMODE_TOKEN", as.token(), "CODEMODE_HOME", operator.folder + "/laptop"));
        return operator.complete(command, "");
    }
}
