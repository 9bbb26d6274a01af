package dev.codemode.runtime;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.store.Database;
import dev.codemode.testing.Patience;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What is dropped for space and for age, and what never is. */
@Tag("stored")
class BudgetsTest {
    private static final String LARGE_READ = "(await up.read({text: 'x'.repeat(200000)})).serial";

    @AutoClose
    private final TestGateway gateway = new TestGateway("""
            {"retention": {"resultsMb": 1, "journalMb": 1, "journalDays": 2}, "mask": true,
             "policy": [{"match": "up.drop", "action": "ask"},
                        {"match": "up.add", "rateLimit": {"calls": 1, "perSeconds": 3600, "perUser": true}}]}
            """);

    private final Codemode ada = as("ada");
    private final Codemode bob = as("bob");

    @Test
    void oneUsersDataPushesOutNothingOfAnothers() {
        String plain = bob.run("'kept'").run();
        IntStream.range(0, 5).forEach(_ -> result(ada.run("(await up.read({text: 'x'.repeat(300000)})).text")));

        assertThat(ada.run("$results[0]").toString()).contains("evicted");
        assertThat(ada.runs().list(10).size()).isLessThan(5);
        assertThat(result(bob.run("$results[0]"))).isEqualTo("\"kept\"");
        assertThat(bob.runs().show(plain).path("state").stringValue()).isEqualTo("ok");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "ada"})
    void whatAUserMayStillRetryOutlastsTheirOwnLargeReads(String name) {
        Codemode user = name.isEmpty() ? gateway.codemode() : as(name);
        RunRequest keyed = RunRequest.of("up.write({n: 1})").withKey("once");
        result(user.run(keyed));
        String paused = user.run("await up.write({n: 2}); await up.drop()").run();
        String failed = user.run("await up.write({n: 3}); throw 1").run();
        String finished = user.run("up.write({n: 4})").run();
        IntStream.range(0, 5).forEach(_ -> result(user.run(LARGE_READ)));

        assertThatThrownBy(() -> user.runs().show(finished)).isInstanceOf(NotFoundException.class);
        result(user.run(keyed));
        gateway.codemode().runs().approve(paused);
        result(user.run(RunRequest.resuming(paused)));
        result(user.run(RunRequest.resuming(failed).withCode("await up.write({n: 3})")));
        assertThat(gateway.up.received())
                .filteredOn(call -> call.startsWith("write"))
                .hasSize(4);
    }

    @Test
    void aFailedRunThatNobodyResumesGivesWayAfterADay() {
        IntStream.range(0, 2).forEach(_ -> ada.run("await up.write({text: 'x'.repeat(200000)}); throw 1"));
        assertThat(ada.run("1").errorCode()).contains(ErrorCode.LIMIT_EXCEEDED);
        gateway.skip(Duration.ofHours(25));
        assertThat(result(ada.run("1"))).isEqualTo("1");
    }

    @Test
    void newWorkIsRefusedSoonerThanAWriteIsForgotten() {
        IntFunction<RunRequest> order = n -> RunRequest.of("await up.write({text: 'x'.repeat(200000)}); " + n)
                .withKey("order " + n);
        result(ada.run(order.apply(1)));
        result(ada.run(order.apply(2)));

        Reply refused = ada.run(order.apply(3));
        assertThat(refused.errorCode()).contains(ErrorCode.LIMIT_EXCEEDED);
        assertThat(refused.toString()).contains("retention.journalMb", "Nothing was run");
        assertThat(result(ada.run(order.apply(1)))).isEqualTo("1");
        assertThat(gateway.up.received()).hasSize(2);
        assertThat(result(bob.run("3"))).isEqualTo("3");

        gateway.skip(Duration.ofDays(3));
        assertThat(result(ada.run(order.apply(3)))).isEqualTo("3");
    }

    @Test
    @Tag("slow")
    void aJobThatIsDoneAnswersForItsKeyAfterItsRunHasGone() throws InterruptedException {
        gateway.codemode().snippets().add("order.js", "up.write({n: 1})", Optional.empty());
        Supplier<JsonNode> submit =
                () -> ada.jobs().submit("order", Json.object(), JobOptions.DEFAULTS, Optional.of("once"));
        try (Node _ = gateway.codemode().startNode()) {
            Patience.await().until(() -> Json.text(submit.get().path("state")).equals("done"));
        }
        IntStream.range(0, 5).forEach(_ -> result(ada.run(LARGE_READ)));

        assertThatThrownBy(() -> ada.runs().show(Json.text(submit.get().path("run"))))
                .isInstanceOf(NotFoundException.class);
        assertThat(submit.get().path("state").stringValue()).isEqualTo("done");
    }

    @Test
    void oldSessionsMasksAndAuditLinesGoAlsoOfAUserWhoHasLeft() {
        result(ada.run("await up.read(); 'ada@example.com'"));
        String token = bob.run("'bob@example.com'").result().stringValue();
        gateway.skip(Duration.ofDays(1));
        result(bob.run("up.write({to: '%s'})".formatted(token)));
        gateway.skip(Duration.ofHours(36));
        result(bob.run("1"));

        Patience.await()
                .untilAsserted(
                        () -> assertThat(stored("select json from masks")).containsExactly("\"bob@example.com\""));
        assertThat(stored("select name from sessions")).containsExactly("bob\u001fdefault");
        assertThat(stored("select distinct owner from results")).containsExactly("bob");
        assertThat(stored("select distinct owner from families")).containsExactly("bob");
        assertThat(stored("select actor from audit")).containsExactly("bob");
    }

    @Test
    void theAuditTrailOutlastsTheJournalAndComesInPages() {
        String paused =
                ada.run("await up.write({n: 1}); await up.drop({id: 7})").run();
        gateway.codemode().as(new User("root", User.Role.ADMIN, false)).runs().approve(paused);
        result(ada.run(RunRequest.resuming(paused)));
        result(bob.run("up.put()"));
        IntStream.range(0, 5).forEach(_ -> result(ada.run(LARGE_READ)));
        assertThatThrownBy(() -> ada.runs().show(paused)).isInstanceOf(NotFoundException.class);

        assertThat(audit(gateway.codemode()))
                .startsWith(
                        "ada write up.write done",
                        "ada write up.drop pending",
                        "root decision up.drop approved",
                        "ada write up.drop done",
                        "bob write up.put done",
                        "ada read up.read done")
                .hasSize(10);
        assertThat(audit(bob)).containsExactly("bob write up.put done");
        assertThat(audit(ada)).hasSize(9);
    }

    @Test
    void aRateLimitCanBeEachUsersOwn() {
        assertThat(Stream.of(ada, ada, bob)
                        .map(user -> user.run("up.add({a: 1})").ok()))
                .containsExactly(true, false, true);
    }

    private static List<String> audit(Codemode user) {
        List<String> lines = new ArrayList<>();
        Optional<String> next = Optional.empty();
        do {
            JsonNode page =
                    user.runs().audit(Instant.EPOCH, Instant.parse("2999-01-01T00:00:00Z"), Optional.empty(), next, 3);
            page.path("entries")
                    .forEach(entry -> lines.add(Stream.of("user", "event", "subject", "outcome")
                            .map(field -> Json.text(entry.path(field)))
                            .collect(joining(" "))));
            next = page.path("next").stringValueOpt();
        } while (next.isPresent());
        return lines;
    }

    private List<String> stored(String query) {
        try (Database database = gateway.openDatabase()) {
            return database.read(sql -> sql.list(query, row -> row.getString(1)));
        }
    }

    private Codemode as(String name) {
        return gateway.codemode().as(new User(name, User.Role.USER, false));
    }

    private static String result(Reply reply) {
        return TestGateway.result(reply);
    }
}
