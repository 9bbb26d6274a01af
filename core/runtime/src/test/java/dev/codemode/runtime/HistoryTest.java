package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.at;
import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.store.Database;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("stored")
class HistoryTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{\"retention\": {\"resultsMb\": 1, \"journalMb\": 1}}");

    @Test
    void onlySuccessesGetAnIndexAndSessionsAreApart() {
        assertThat(GATEWAY.run("({a: [2, 1]})").index()).hasValue(0);
        assertThat(GATEWAY.run("throw 1").index()).isEmpty();
        assertThat(GATEWAY.run("undefined").index()).hasValue(1);
        assertThat(GATEWAY.result("[$results.length, Array.isArray($results), $results]"))
                .isEqualTo("[2,true,[{\"a\":[2,1]},null]]");
        assertThat(result(
                        GATEWAY.codemode().run(RunRequest.of("$results.length").withSession("other"))))
                .isEqualTo("0");
    }

    @Test
    void theHistoryCannotBeChanged() {
        GATEWAY.run("[2, 1]");
        assertThat(GATEWAY.result("$results[0].sort()")).isEqualTo("[1,2]");
        assertThat(GATEWAY.result("$results[0]")).isEqualTo("[2,1]");
        assertThat(at(GATEWAY.run("$results.push(1)"), "/error/message")).contains("read-only");
    }

    @Test
    void anEvictedEntrySaysSoAndShiftsNothing() {
        for (String letter : List.of("a", "b", "c")) {
            GATEWAY.run("'" + letter + "'.repeat(400000)");
        }
        assertThat(at(GATEWAY.run("$results[0]"), "/error/message")).contains("$results[0] was evicted");
        assertThat(GATEWAY.result("""
                [$results[2][0], [...$results].map(r => r[0]), $results.filter(r => r).length, $results.findIndex(r => r[0] == 'c')]
                """)).isEqualTo("[\"c\",[\"b\",\"c\"],2,2]");
    }

    @Test
    void aResultTooLargeToKeepEvictsNothing() {
        GATEWAY.run("1");
        Reply reply = GATEWAY.run("'x'.repeat(2e6)");
        assertThat(reply.index()).isEmpty();
        assertThat(reply.warnings()).singleElement().asString().contains("retention.resultsMb");
        assertThat(GATEWAY.result("$results")).isEqualTo("[1]");
    }

    @Test
    void aResumeSeesTheHistoryAsItsFirstRunDid() {
        GATEWAY.run("'before'");
        Reply failed = GATEWAY.run("throw 1");
        GATEWAY.run("'after'");
        assertThat(result(GATEWAY.resume(failed, "$results.at(-1)"))).isEqualTo("\"before\"");
    }

    @Test
    void theJournalDropsWhatIsTooOldOrTooMuch() {
        Reply old = GATEWAY.run("1");
        try (Database database = GATEWAY.openDatabase()) {
            database.writeDurably(sql -> sql.update("update families set used_at = 0 where id = ?", old.run()));
        }
        Reply crowdedOut = GATEWAY.run("(await up.write({text: 'x'.repeat(200000)})).serial");
        assertThatThrownBy(() -> GATEWAY.resume(old)).hasMessageContaining("no run " + old.run());

        Reply latest = GATEWAY.run("(await up.write({text: 'x'.repeat(200000)})).serial");
        assertThatThrownBy(() -> GATEWAY.resume(crowdedOut)).hasMessageContaining("no run");
        assertThat(result(GATEWAY.resume(latest))).isEqualTo("2");
    }
}
