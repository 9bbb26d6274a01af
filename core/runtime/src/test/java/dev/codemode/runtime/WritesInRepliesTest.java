package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.store.Database;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WritesInRepliesTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}", new FakeTools("plain", """
            [{"name": "list_orders", "description": "List the orders"}, {"name": "cancel_order", "description": "Cancel an order"}]"""));

    @Test
    void aSuccessCountsItsWritesButNotTheUnmarkedToolsThatPlainlyRead() {
        Reply reply = GATEWAY.run("""
                await up.read(); await plain.list_orders(); await up.write({fail: true}).catch(() => {})
                for (const id of [1, 2, 3]) await plain.cancel_order({id})""");

        assertThat(TestGateway.at(reply, "/writes")).isEqualTo("{\"plain.cancel_order\":3}");
        assertThat(GATEWAY.run("up.read()").json().has("writes")).isFalse();
    }

    @Test
    void aDryRunThatHoldsBackALikelyReadPointsToMarks() {
        assertThat(GATEWAY.run(RunRequest.of("await plain.list_orders(); await plain.cancel_order()")
                                .withDryRun(true))
                        .warnings())
                .singleElement()
                .asString()
                .contains("plain.list_orders", "codemode marks")
                .doesNotContain("cancel_order");
    }

    @Test
    void aFailureShortensTheArgumentsThatTheJournalKeepsWhole() {
        Reply failed = GATEWAY.run("for (const path of 'abc') await up.write({path, text: 'x'.repeat(9000)}); oops()");

        assertThat(failed.toString()).hasSizeLessThan(3000);
        assertThat(failed.calls())
                .extracting(call -> Json.text(call.arguments().path("path")))
                .containsExactly("a", "b", "c");
        assertThat(GATEWAY.codemode()
                        .runs()
                        .show(failed.run())
                        .at("/calls/2/args/text")
                        .stringValue())
                .hasSize(9000);
    }

    @Test
    void anAgentIsGivenTheFirstAndTheLastOfManyWritesAndAProgramAll() {
        Reply failed = GATEWAY.run("for (let n = 1; n <= 40; n++) await up.write({n}); oops()");

        assertThat(Json.parse(failed.fittedTo(20_000)).path("calls")).isEqualTo(Json.parse("""
                [{"tool": "up.write", "args": {"n": 1}, "state": "done"}, {"tool": "up.write", "state": "done", "more": 38},
                 {"tool": "up.write", "args": {"n": 40}, "state": "done"}]"""));
        assertThat(failed.calls()).hasSize(40);
    }

    @Test
    void aStoreThatStopsTakingRowsHalfwayStillLeavesAReplyToResumeFrom() {
        try (Database database = GATEWAY.openDatabase()) {
            database.change(sql -> List.of("insert on calls when new.arguments = '{\"n\":3}'", "update on runs")
                    .forEach(event -> sql.update(
                            "create trigger full_%s before %s begin select raise(abort, 'database or disk is full'); end"
                                    .formatted(event.substring(0, 6), event))));
            Reply failed = GATEWAY.run("for (const n of [1, 2, 3]) await up.write({n})");
            database.change(
                    sql -> List.of("insert", "update").forEach(event -> sql.update("drop trigger full_" + event)));

            assertThat(failed.errorCode()).contains(ErrorCode.INTERNAL);
            assertThat(failed.calls())
                    .extracting(call -> call.arguments().toString())
                    .containsExactly("{\"n\":1}", "{\"n\":2}");
            assertThat(failed.error().orElseThrow().hint().orElseThrow()).contains("resume: \"" + failed.run());
            TestGateway.result(GATEWAY.resume(failed));
            assertThat(GATEWAY.up.received()).containsExactly("write {\"n\":1}", "write {\"n\":2}", "write {\"n\":3}");
        }
    }
}
