package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.store.Database;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Which values of fields are stored, and who is shown them. */
@Tag("stored")
class ObservedValuesTest {
    private final TestGateway gateway = new TestGateway("""
            {"secrets": ["gold_member"], "policy": [{"match": "up.write", "users": ["bob"], "action": "deny"}]}
            """);

    @AfterEach
    void close() {
        gateway.close();
    }

    @Test
    void onePersonSeesTheirValuesAndNoSecretIsStored() {
        gateway.result("await up.put({status: 'open', tier: 'gold_' + 'member'}); await up.put({status: 'closed'})");
        assertThat(help(gateway.codemode())).contains("status: \"closed\"|\"open\"|(string & {}); tier?: string;");
        assertThat(stored()).contains("closed").doesNotContain("gold");
    }

    @Test
    void aUserSeesTheirOwnAndElseWhatTwoOthersHaveSeen() {
        gateway.result("up.put({status: 'draft'})");
        run(as("ada"), "for (const status of ['open', 'open', 'draft', 'failed']) await up.put({status})");
        assertThat(help(as("ada"))).contains("\"draft\"|\"failed\"|\"open\"");
        assertThat(help(as("bob"))).contains("Promise<any>");

        run(as("bob"), "for (const status of ['open', 'closed']) await up.put({status, merger: 1})");
        assertThat(help(as("bob"))).contains("merger");
        assertThat(help(as("cy"))).contains("status: \"open\"|(string & {})").doesNotContain("merger");
        assertThat(help(gateway.codemode())).contains("status: \"draft\"|(string & {})");
        assertThat(stored()).doesNotContain("\"ada\"", "\"bob\"");
    }

    @Test
    void aDeniedToolAddsNothingToTheTypesOfOthers() {
        for (String user : List.of("ada", "cy")) {
            run(as(user), "await up.put({sku: 'a', price: 1}); await up.write({sku: 'a', price: 1, margin: 2})");
            assertThat(help(as(user))).contains("margin?: number");
        }
        assertThat(help(as("bob"))).contains("price: number").doesNotContain("margin");
    }

    @Test
    void theSettingHidesValuesAndStopsTheirKeeping() throws IOException {
        gateway.result("up.put({status: 'open'})");
        gateway.configure("{}", "{\"observedValues\": false}");
        gateway.restart();
        assertThat(help(gateway.codemode())).contains("status: string");

        gateway.result("up.put({status: 'closed'})");
        assertThat(help(gateway.codemode())).contains("status: string");
        assertThat(stored()).contains("status").doesNotContain("open", "closed");
    }

    @Test
    void aShapeThatTheReleaseStoredIsShownAndAddedTo() {
        try (Database database = gateway.openDatabase()) {
            var _ = database.write(sql -> sql.update("insert into observed_results values ('', 'up.put', ?)", """
                    {"type":["object"],"properties":{"status":{"type":["string"]},"end":{"type":["null"]}},"required":["status","end"]}
                    """));
        }
        assertThat(help(gateway.codemode())).contains("{ status: string; end: unknown }");
        gateway.result("up.put({status: 'open', end: 1})");
        assertThat(help(gateway.codemode())).contains("{ status: \"open\"|(string & {}); end: null|number;");
    }

    private Codemode as(String name) {
        return gateway.codemode().as(new User(name, User.Role.USER, false));
    }

    private static void run(Codemode user, String code) {
        TestGateway.result(user.run(RunRequest.of(code)));
    }

    private static String help(Codemode user) {
        return user.run(RunRequest.of("help('up.put')")).result().asString();
    }

    private String stored() {
        try (Database database = gateway.openDatabase()) {
            return database.read(sql -> sql.list("select schema from observed_results", row -> row.getString(1)))
                    .toString();
        }
    }
}
