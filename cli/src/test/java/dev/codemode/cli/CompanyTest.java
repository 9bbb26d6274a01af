package dev.codemode.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.store.Database;
import dev.codemode.store.PostgresUrl;
import dev.codemode.testing.Installed;
import dev.codemode.testing.TestPostgres;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Two nodes on PostgreSQL, behind a TLS proxy, for the users of a JWT issuer. The steps are in testing/fixtures/company-day.mjs. */
@Tag("slow")
class CompanyTest {
    @Test
    void peopleBringTheirOwnCredentialsAndAnyNodeServesAnyRequest(@TempDir Path folder) throws Exception {
        List<User> operators = List.of(
                new User(Files.createDirectory(folder.resolve("a"))),
                new User(Files.createDirectory(folder.resolve("b"))));
        String keystore = folder.resolve("proxy.p12").toString();
        keytool(keystore, "-genkeypair", "-keyalg", "EC", "-dname", "CN=proxy", "-ext", "san=ip:127.0.0.1");
        keytool(keystore, "-exportcert", "-rfc", "-file", keystore + ".pem");
        ProcessBuilder command = operators
                .getFirst()
                .command(
                        "node",
                        User.CHECKOUT + "/testing/fixtures/company-day.mjs",
                        Installed.chromium().toString(),
                        keystore,
                        Path.of("target/screenshots/secrets.png")
                                .toAbsolutePath()
                                .toString())
                .redirectError(folder.resolve("stderr").toFile());
        command.environment().put("NODE_EXTRA_CA_CERTS", keystore + ".pem");
        Process company = command.start();
        try (BufferedReader said = company.inputReader(UTF_8);
                BufferedWriter told = company.outputWriter(UTF_8)) {
            String database = TestPostgres.newDatabase();
            String addresses = said.readLine();
            assertThat(addresses).as(Files.readString(folder.resolve("stderr"))).isNotNull();
            for (User operator : operators) {
                configure(operator, Json.parse(addresses), database);
            }
            try (User.Served a = operators.getFirst().serve("serve", "--port", "0");
                    User.Served b = operators.getLast().serve("serve", "--port", "0")) {
                told.write(Json.write(List.of(a.url(), b.url())) + "\n");
                told.flush();
                String tokens = said.readLine();
                assertThat(company.waitFor())
                        .as(Files.readString(folder.resolve("stderr")))
                        .isZero();

                String kept = everythingIn(database) + Files.readString(a.stderr()) + Files.readString(b.stderr());
                assertThat(Json.parse(tokens)).hasSize(2).noneMatch(token -> kept.contains(token.stringValue()));
                assertThat(kept).contains("aes256gcm:").doesNotContain("secret-of-");
            }
        } finally {
            company.descendants().forEach(ProcessHandle::destroyForcibly);
            company.destroyForcibly();
        }
    }

    private static void configure(User operator, JsonNode addresses, String database) throws IOException {
        operator.addServer("own", """
                {"command": "node", "args": [%s], "env": {"TOKEN": "${secret:KEY}"}, "perUser": true}
                """.formatted(Json.quote(User.CHECKOUT + "/testing/fixtures/tenants.mjs")));
        operator.addServer("crm", "{\"url\": %s, \"perUser\": true}".formatted(addresses.path("crm")));
        operator.environment.put("ENCRYPTION_KEY", "k".repeat(40));
        operator.configure("""
                {"database": "%s", "encryptionKeys": ["${ENCRYPTION_KEY}"], "http": {"url": %s}, "promotion": "off",
                 "auth": {"jwt": {"issuer": %s, "audience": "codemode"}},
                 "telemetry": {"endpoint": %s, "headers": {"x-key": "key-of-collector"}},
                 "policy": [{"match": "up.remove", "action": "ask"}]}
                """.formatted(
                        database, addresses.path("proxy"), addresses.path("issuer"), addresses.path("collector")));
    }

    private static String everythingIn(String address) {
        try (Database database = Database.postgres(new PostgresUrl(address))) {
            return database.read(sql -> sql.list(
                            "select query_to_xml('table ' || tablename, true, true, '') from pg_tables where schemaname = 'public'",
                            row -> row.getString(1)))
                    .toString();
        }
    }

    private static void keytool(String keystore, String... arguments) throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/keytool"));
        words.addAll(List.of(arguments));
        words.addAll(List.of("-alias", "proxy", "-storepass", "unused", "-keystore", keystore));
        assertThat(new ProcessBuilder(words).start().waitFor()).isZero();
    }
}
