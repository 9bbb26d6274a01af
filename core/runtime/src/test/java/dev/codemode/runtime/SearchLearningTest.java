package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.store.Database;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each test has users of its own, and so starts with nothing learned. */
@Tag("stored")
class SearchLearningTest {
    private static final String QUERY = "post a note";

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{\"secrets\": [\"swordfish\"]}", new FakeTools("desk", """
            [{"name": "post_letter", "description": "Post a note or a letter"},
             {"name": "pin", "description": "Pin a note to the board"},
             {"name": "open_board", "description": "Open the board"}]
            """));

    private final String ada = UUID.randomUUID().toString();

    @Test
    void theToolThatWasCalledAfterASearchRisesForLikeQueriesOfThatUserAlone() throws InterruptedException {
        assertThat(first(ada, QUERY)).isEqualTo("post_letter");
        run(ada, "await desk.open_board(); await desk.pin()");
        first(ada, QUERY);
        run(ada, "await desk.pin()");
        GATEWAY.restart();

        assertThat(first(ada, "please post the notes")).isEqualTo("pin");
        assertThat(first(ada, "post a parcel")).isEqualTo("post_letter");
        assertThat(first(ada, "Post a note or a letter")).isEqualTo("post_letter");
        assertThat(first("bob", QUERY)).isEqualTo("post_letter");
    }

    @Test
    void anAgentsQueryAndAScriptsTeachToo() throws InterruptedException {
        var _ = as(ada).agentTools()
                .call("get_tool_definitions", Json.object().put("query", QUERY), new AgentTools.Caller("s"));
        run(ada, "await desk.pin()");
        assertThat(first(ada, QUERY)).isEqualTo("pin");

        run(ada + "2", "searchTools('post a note'); await desk.pin()");
        assertThat(first(ada + "2", QUERY)).isEqualTo("pin");
    }

    @Test
    void aFailedRunAnotherUsersAndALateOneTeachNothing() throws InterruptedException {
        first(ada, QUERY);
        assertThat(as(ada).run("await desk.pin(); throw 1").ok()).isFalse();
        run(ada + "2", "await desk.pin()");
        GATEWAY.skip(Duration.ofMinutes(11));
        run(ada, "await desk.pin()");

        assertThat(first(ada, QUERY)).isEqualTo("post_letter");
    }

    @Test
    void secretsAndValuesLeaveNoTraceAndWordsAreNotReadable() throws InterruptedException {
        first(ada, QUERY + " swordfish ghp_abcdefghijklmnop ann@example.com 4242 hunter2 xKqZpLmW");
        run(ada, "await desk.pin()");
        first(ada, QUERY);

        assertThat(stored()).hasSize(2).containsOnly(stored().getFirst());
        assertThat(stored().getFirst()).matches("\\p{XDigit}{8} \\p{XDigit}{8}");
    }

    @Test
    void onlyTheLatestSearchesAreKept() throws InterruptedException {
        Database database = GATEWAY.openDatabase();
        database.change(sql -> {
            for (int i = 0; i < 600; i++) {
                sql.update(
                        "insert into searches (owner, searched_at, words, steps, hits, called) values (?, 0, 'old', 1, '[]', '[\"a.b\"]')",
                        ada);
            }
        });
        database.close();
        for (char letter = 'a'; letter <= 'z'; letter++) {
            first(ada, QUERY + " for x" + letter);
        }

        assertThat(stored()).hasSize(500 + 20);
    }

    private List<String> stored() throws InterruptedException {
        // A search waits for what is still to be stored, and one without hits adds nothing.
        as(ada).discovery(_ -> {}).search("?", 1);
        Database database = GATEWAY.openDatabase();
        try {
            return database.read(
                    sql -> sql.list("select words from searches where owner = ?", row -> row.getString(1), ada));
        } finally {
            database.close();
        }
    }

    private static String first(String user, String query) throws InterruptedException {
        return as(user).discovery(_ -> {}).search(query, 1).at("/0/name").stringValue();
    }

    private static void run(String user, String code) {
        TestGateway.result(as(user).run(code));
    }

    private static Codemode as(String user) {
        return GATEWAY.codemode().as(new User(user, User.Role.USER, false));
    }
}
