package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.process.ServerProcess;
import dev.codemode.store.Database;
import dev.codemode.testing.Patience;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Stored secrets, and servers that each user has to themselves. */
@Tag("slow")
class CredentialsTest {
    private static final String FIXTURE =
            Json.quote(System.getProperty("codemode.root") + "/testing/fixtures/tenants.mjs");
    private static final String SERVERS = """
            {"own": {"command": "node", "args": [%s], "env": {"TOKEN": "${secret:KEY}"}, "perUser": true},
             "all": {"command": "node", "args": [%<s], "env": {"TOKEN": "${secret:KEY}"}}}
            """.formatted(FIXTURE);
    private static final String FIRST_KEY = "a".repeat(32);
    private static final String SECOND_KEY = "b".repeat(32);

    @AutoClose
    private final TestGateway gateway = new TestGateway("{}");

    @Test
    void eachUserHasAProcessWithTheirOwnSecretAndNobodyCanReadOne() throws Exception {
        configure("\"http\": {\"url\": \"https://gateway.test\"}");
        assertThat(as("ada").run("own.whoami()").toString())
                .contains("TOOL_UNAVAILABLE", "KEY", "https://gateway.test/secrets");
        assertThat(as("ada").secrets().missing().toString()).isEqualTo("[{\"name\":\"KEY\",\"servers\":[\"own\"]}]");

        as("ada").secrets().set("KEY", "secret-of-ada");
        as("bob").secrets().set("KEY", "secret-of-bob");
        assertThat(as("ada").run("all.whoami()").toString()).contains("codemode secrets set KEY");
        gateway.codemode().secrets().set("KEY", "secret-of-owner");
        assertThat(Stream.of("ada own", "bob own", "ada all", "bob all").map(this::tokenOf))
                .containsExactly("secret-of-ada", "secret-of-bob", "secret-of-owner", "secret-of-owner");
        assertThat(Stream.of("ada own", "bob own", "ada all", "bob all")
                        .map(this::processOf)
                        .distinct())
                .hasSize(3);

        Reply peek = as("ada").run("""
                const seen = [await own.whoami(), await all.whoami(), await own.whoami.raw(), help("own"),
                  await own.refuse({}).catch(e => e.message), await own.complain({}), await own.crash().catch(e => e.message)]
                return [JSON.stringify(seen).includes("secret-of"), seen.at(-1)]
                """);
        assertThat(TestGateway.result(peek)).startsWith("[false,").contains("trouble with undefined, as [redacted]");
        assertThat(Hosting.of(gateway.codemode()).redactForLog("secret-of-ada")).isEqualTo("[redacted]");
        assertThat(as("bob").run("'secret-of-ada'").result().stringValue()).isEqualTo("secret-of-ada");
        assertThat(stored()).hasSize(3).noneMatch(value -> value.contains("secret-of"));
        assertThat(gateway.codemode()
                        .as(new User("root", User.Role.ADMIN, true))
                        .secrets()
                        .list())
                .isEmpty();
    }

    @Test
    void aChangeTakesEffectWithTheNextCallAndJobsUseTheirUsers() throws Exception {
        configure("");
        as("ada").secrets().set("KEY", "the-first-one");
        ProcessHandle first = processOf("ada own");
        as("ada").secrets().set("KEY", "the ${HOME} second");
        assertThat(tokenOf("ada own")).isEqualTo("the ${HOME} second");
        Patience.await().until(() -> !first.isAlive());

        gateway.codemode().snippets().add("who.js", "(await own.whoami()).backwards", Optional.empty());
        try (Node _ = gateway.codemode().startNode()) {
            String job = Json.text(as("ada")
                    .jobs()
                    .submit("who", Json.object(), JobOptions.DEFAULTS, Optional.empty())
                    .path("job"));
            Patience.await()
                    .untilAsserted(() ->
                            assertThat(as("ada").jobs().show(job).toString()).contains("dnoces"));
        }
        as("ada").secrets().remove("KEY");
        assertThat(as("ada").run("own.whoami()").toString()).contains("needs the user's own secret KEY");
    }

    @Test
    void processesAreBoundedInNumberAndABusyOneIsNeverStopped() throws Exception {
        configure("\"perUser\": {\"maxConnections\": 1}");
        Stream.of("ada", "bob").forEach(name -> as(name).secrets().set("KEY", "secret-of-" + name));
        ProcessHandle bobs = processOf("bob own");
        CompletableFuture<Reply> held =
                CompletableFuture.supplyAsync(() -> as("ada").run("own.hold()"), Thread::startVirtualThread);
        Patience.await().until(() -> as("ada").run("own.whoami()").toString().contains("\"waiting\":1"));
        Patience.await().until(() -> !bobs.isAlive());

        assertThat(as("bob").run("own.whoami()").toString()).contains("perUser.maxConnections");
        TestGateway.result(as("ada").run("own.release()"));
        assertThat(TestGateway.result(held.join())).contains("released");
        assertThat(tokenOf("bob own")).isEqualTo("secret-of-bob");
    }

    @Test
    void anIdleProcessIsStoppedThoughItsToolsAreLookedAt() throws Exception {
        configure("\"perUser\": {\"idleMs\": 300}");
        Patience.await().until(() -> as("ada").servers().health().toString().contains("own secret KEY"));
        as("ada").secrets().set("KEY", "secret-of-ada");
        Patience.await().until(() -> as("ada").servers().health().at("/0/tools").isNumber());
        ProcessHandle first = processOf("ada own");
        Patience.await().until(() -> as("ada").servers().health().toString().contains("own") && !first.isAlive());

        assertThat(as("ada").servers().health().at("/0/tools").intValue()).isPositive();
        assertThat(ServerProcess.running().values()).doesNotContain("own");
        assertThat(processOf("ada own")).isNotEqualTo(first);
    }

    @Test
    @Tag("stored")
    void aKeyCanBeRotatedAndAMissingOneLosesNothing() throws Exception {
        configure("");
        as("ada").secrets().set("KEY", "secret-of-ada");
        assertThat(gateway.codemode().secrets().rotateKey().path("secrets").intValue())
                .isOne();
        assertThat(Files.readAllLines(gateway.home.resolve("encryption.key"))).hasSize(2);
        assertThatThrownBy(() -> as("ada").secrets().rotateKey()).isInstanceOf(NotAllowedException.class);

        useKeys(FIRST_KEY);
        gateway.codemode().secrets().rotateKey();
        Files.delete(gateway.home.resolve("encryption.key"));
        useKeys(SECOND_KEY);
        assertThat(as("ada").run("own.whoami()").toString()).contains("cannot be read", "encryptionKeys");
        assertThat(gateway.codemode().secrets().rotateKey().path("problems")).hasSize(1);

        useKeys(SECOND_KEY, FIRST_KEY);
        assertThat(gateway.codemode().secrets().rotateKey().path("secrets").intValue())
                .isOne();
        useKeys(SECOND_KEY);
        assertThat(tokenOf("ada own")).isEqualTo("secret-of-ada");
    }

    @Test
    void aValueThatIsMovedToAnotherUsersRowIsOfNoUse() throws Exception {
        configure("");
        as("ada").secrets().set("KEY", "secret-of-ada");
        try (Database database = gateway.openDatabase()) {
            database.change(sql -> sql.update("update secrets set owner = 'bob'"));
        }
        assertThat(as("bob").run("own.whoami()").toString()).contains("damaged, or has been changed");
    }

    @Test
    @Tag("stored")
    void loginsOfAnEarlierReleaseAreEncrypted() throws Exception {
        useKeys(FIRST_KEY);
        Path file = Files.createDirectory(gateway.home.resolve("tokens")).resolve("abc.json");
        try (Database database = gateway.openDatabase()) {
            Files.writeString(file, "{\"refresh\": \"plain\"}");
            database.change(sql -> sql.update("insert into logins values ('abc', '{\"refresh\": \"plain\"}')"));
            gateway.codemode().startNode().close();
            assertThat(
                            database.isNetworked()
                                    ? database.read(sql -> sql.list("select json from logins", row -> row.getString(1)))
                                            .getFirst()
                                    : Files.readString(file))
                    .startsWith("aes256gcm:")
                    .doesNotContain("plain");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"command\": \"${secret:A}\"",
                "\"command\": \"x\", \"envFile\": \"/keys/${secret:A}\"",
                "\"url\": \"${secret:A}\"",
                "\"url\": \"https://api.test${secret:A}/mcp\"",
                "\"url\": \"https://${secret:A}.api.test/a@b/\"",
                "\"openapi\": \"/apis/${secret:A}\""
            })
    void aUsersSecretChoosesNoProgramFileOrHost(String entry) {
        assertThatThrownBy(() -> Codemode.builder()
                        .home(gateway.home)
                        .configJson("{\"mcpServers\": {\"a\": {\"perUser\": true, %s}}}".formatted(entry))
                        .build())
                .hasMessageContaining("each user would choose");
    }

    @Test
    void aSecretInAnAddressStaysOnePartOfIt() throws Exception {
        List<String> requested = new CopyOnWriteArrayList<>();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            requested.add(exchange.getRequestURI().toString());
            exchange.sendResponseHeaders(403, -1);
            exchange.close();
        });
        server.start();
        try {
            gateway.configure("""
                    {"web": {"url": "http://127.0.0.1:%d/s/${secret:KEY}/mcp", "perUser": true, "oauth": false}}
                    """.formatted(server.getAddress().getPort()), "{}");
            as("ada").secrets().set("KEY", "../admin?a b#");
            assertThat(as("ada").run("web.any()").toString()).contains("403").doesNotContain("admin");
            assertThat(requested).isNotEmpty().containsOnly("/s/..%2Fadmin%3Fa%20b%23/mcp");
        } finally {
            server.stop(0);
        }
    }

    private void configure(String settings) throws IOException {
        gateway.configure(SERVERS, "{" + settings + "}");
    }

    private void useKeys(String... keys) throws IOException {
        configure("\"encryptionKeys\": " + Json.write(keys));
        gateway.restart();
    }

    /** Given a user's name and a server's. */
    private JsonNode whoami(String userAndServer) {
        String[] names = userAndServer.split(" ", 2);
        return Json.parse(TestGateway.result(as(names[0]).run(names[1] + ".whoami()")));
    }

    private String tokenOf(String userAndServer) {
        return new StringBuilder(Json.text(whoami(userAndServer).path("backwards")))
                .reverse()
                .toString();
    }

    private ProcessHandle processOf(String userAndServer) {
        return ProcessHandle.of(whoami(userAndServer).path("pid").longValue()).orElseThrow();
    }

    private List<String> stored() {
        try (Database database = gateway.openDatabase()) {
            return database.read(sql -> sql.list("select value from secrets", row -> row.getString(1)));
        }
    }

    private Codemode as(String name) {
        return gateway.codemode().as(new User(name, User.Role.USER, false));
    }
}
