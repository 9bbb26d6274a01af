package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.storage.StoredLogins;
import dev.codemode.store.Database;
import dev.codemode.store.PostgresUrl;
import dev.codemode.testing.TestPostgres;
import java.nio.file.Files;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class MigrateTest {

    @Test
    void allThatAHomeHeldCarriesOnInPostgres() throws Exception {
        String url = TestPostgres.newDatabase();
        try (TestGateway gateway =
                new TestGateway("{\"mask\": true, \"policy\": [{\"match\": \"up.drop\", \"action\": \"ask\"}]}")) {
            Configuration configuration = Codemode.builder().home(gateway.home).configuration();
            gateway.run("// @name: note\nawait up.write(args); return 'a\\0b ada@example.com'");
            Reply paused = gateway.run("await up.write({n: 1}); return up.drop({text: '\0'})");
            gateway.codemode().jobs().submit("note", Json.parse("{\"n\": 2}"), JobOptions.DEFAULTS, Optional.empty());
            Files.writeString(
                    Files.createDirectory(gateway.home.resolve("tokens")).resolve("abc.json"), "{}");

            assertThat(configuration.migrateTo(url)).containsEntry("runs", 2L).containsEntry("scheduled_tasks", 1L);
            assertThatThrownBy(() -> configuration.migrateTo(url)).hasMessageContaining("in use already");

            gateway.configure("{}", "{\"mask\": true, \"database\": \"" + url + "\"}");
            gateway.restart();
            gateway.up.reset();
            assertThat(gateway.result("$results[0]")).isEqualTo("\"a\\u0000b [EMAIL_1]\"");
            assertThat(gateway.result("'bob@example.com'")).isEqualTo("\"[EMAIL_2]\"");
            assertThat(gateway.resume(paused).index()).hasValue(3);
            try (Node _ = gateway.codemode().startNode()) {
                await().until(() -> gateway.codemode().jobs().counts().get("done") == 1);
            }
            assertThat(gateway.up.received()).containsExactly("drop {\"text\":\"\\u0000\"}", "write {\"n\":2}");
            try (Database database = Database.postgres(new PostgresUrl(url))) {
                assertThat(new StoredLogins(database).read("abc")).contains("{}");
                assertThat(
                                database.<Long>read(
                                        sql -> sql.number(
                                                "select (select sum(bytes) from results) - (select bytes from usage where name = 'results')")))
                        .isZero();
            }
        }
    }

    @Test
    void aHomeWithANodeAtWorkIsNotCopied() {
        try (TestGateway gateway = new TestGateway("{}");
                Node _ = gateway.codemode().startNode()) {
            assertThatThrownBy(() -> Codemode.builder()
                            .home(gateway.home)
                            .configuration()
                            .migrateTo("postgresql://127.0.0.1/unused"))
                    .hasMessageContaining("stop it first");
        }
    }
}
