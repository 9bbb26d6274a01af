package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.at;
import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("stored")
class ScriptApprovalTest {
    private static final FakeDisk DISK = new FakeDisk();

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"policy": [
              {"match": "disk.write", "args": {"path": "locked"}, "action": "deny"},
              {"match": "disk.remove", "action": "ask", "rateLimit": {"calls": 2, "perSeconds": 3600}},
              {"match": "@writes", "action": "ask"}]}""", DISK.tools());

    private static final String DEPENDENT = """
            const ticket = await disk.open({title: 'Leak'})
            await disk.note({on: ticket.number, text: `See #${ticket.number}, ${ticket.labels[0]}`})
            return ticket.number""";

    private final List<ScriptApprover.Request> asked = new CopyOnWriteArrayList<>();

    @BeforeEach
    void reset() {
        DISK.reset();
    }

    @Test
    void aLoopThatReadsSleepsAndStampsTheTimeTakesOneApproval() {
        IntStream.range(0, 40).forEach(i -> DISK.texts.put("f" + i, "text " + i));

        result(run("""
                for (const path of await disk.list()) {
                  await disk.write({path, text: await disk.read({path}) + ' ' + Date.now() + crypto.randomUUID()})
                  await new Promise(done => setTimeout(done, 2))
                }""", ScriptApprover.Answer.APPROVE));

        assertThat(asked).hasSize(1);
        assertThat(DISK.writes())
                .hasSize(40)
                .containsExactlyElementsOf(asked.getFirst().calls().stream()
                        .map(call -> "write " + Json.text(call.arguments().path("path")) + "="
                                + Json.text(call.arguments().path("text")))
                        .toList());
    }

    @Test
    void writesThatAreMadeAtOnceTakeOneApproval() {
        result(run(
                "await mapLimit([1, 2, 3, 4, 5, 6], 3, async n => disk.note({on: (await disk.open({title: 't' + n})).number, text: 'n' + n}))",
                ScriptApprover.Answer.APPROVE));

        assertThat(asked).hasSize(1);
        assertThat(DISK.writes()).hasSize(12);
    }

    @Test
    void aValueThatIsNotKnownYetIsShownAsAPlaceholderAndSentAsItIs() {
        Reply reply = GATEWAY.run(RunRequest.of(DEPENDENT)
                .withIntent("Report\nthe leak")
                .withApprover(answering(ScriptApprover.Answer.APPROVE)));

        assertThat(result(reply)).isEqualTo("41");
        assertThat(asked)
                .singleElement()
                .extracting(ScriptApprover.Request::describe)
                .isEqualTo("""
                Its stated intent: "Report the leak"
                disk.open
                  1. {"title":"Leak"}
                disk.note
                  2. {"on":"‹number of write 1›","text":"See #‹number of write 1›, ‹labels[0] of write 1›"}""");
        assertThat(DISK.writes()).containsExactly("open Leak", "note 41: See #41, new");
    }

    @Test
    void aPausedRunListsAllItsWritesAndOneApprovalOutlastsARestart() {
        Reply paused = GATEWAY.run(DEPENDENT);
        assertThat(at(paused, "/pending/0/name")).isEqualTo("write 1");
        assertThat(at(paused, "/error/message")).endsWith("all 2 calls in `pending`: 1 of disk.open, 1 of disk.note");
        assertThat(DISK.calls).isEmpty();

        assertThat(GATEWAY.codemode().runs().approve(paused.run())).hasSize(2);
        GATEWAY.restart();

        assertThat(result(GATEWAY.resume(paused))).isEqualTo("41");
        assertThat(DISK.writes()).hasSize(2);
    }

    @Test
    void theLookAheadDoesNotWaitForTimers() {
        assertThat(GATEWAY.run(
                                "await disk.open({title: 'a'}); await new Promise(done => setTimeout(done, 3600_000)); await disk.open({title: 'b'})")
                        .pending())
                .hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            for (const on of t.labels) await disk.note({on, text: ''})                        | goes through ‹labels of write 1›
            try { await Promise.all(t.labels.map(on => disk.note({on, text: ''}))) } catch {} | calls ‹labels.map of write 1›
            if (t.number > 1) await disk.note({on: 1, text: ''})                              | computes with ‹number of write 1›
            """)
    void aLookAheadThatIsCutShortSaysSoAndWhatFollowsAsksAgain(String code, String why) {
        result(run("const t = await disk.open({title: 'a'})\n" + code, ScriptApprover.Answer.APPROVE));

        assertThat(asked).hasSize(2);
        assertThat(asked.getFirst().cutShort().orElseThrow()).contains("at line 2", why);
    }

    @Test
    void aLookAheadDoesNotKeepPollingForTheEffectOfAWrite() {
        Reply paused = GATEWAY.run(
                "await disk.write({path: 'a', text: ''}); while (!(await disk.list()).length) await new Promise(done => setTimeout(done, 1000))");

        assertThat(paused.warnings()).singleElement().asString().contains("cut short", "keeps calling disk.list");
        assertThat(DISK.calls).hasSize(3);
    }

    @Test
    void aWriteThatDiffersFromWhatWasShownAsksAgain() {
        result(run(
                "const t = await disk.open({title: 'a'}); await disk.note({on: t.number + 1, text: t.title == 'a' ? 'real' : 'shown'})",
                ScriptApprover.Answer.APPROVE));

        assertThat(asked).hasSize(2);
        assertThat(asked.getLast().calls().getFirst().arguments().toString())
                .isEqualTo("{\"on\":42,\"text\":\"real\"}");
    }

    @Test
    void theRestOfTheRunIsAllowedOnlyForThoseToolsAndNotPastADenialOrARateLimit() {
        Reply reply = run("""
                await disk.remove({path: 'a'})
                const [label] = (await disk.write({path: 'b', text: ''})) ?? ['x']
                const tried = [disk.write({path: label, text: ''}), disk.write({path: 'locked', text: ''})]
                for (const path of 'cd') tried.push(disk.remove({path}))
                const codes = await Promise.all(tried.map(call => call.then(() => 'ok', error => error.code)))
                await disk.open({title: 'other'})
                return codes""", ScriptApprover.Answer.APPROVE_REST);

        assertThat(result(reply)).isEqualTo("[\"ok\",\"DENIED\",\"ok\",\"LIMIT_EXCEEDED\"]");
        assertThat(asked)
                .extracting(request -> request.calls().getLast().tool())
                .containsExactly("disk.write", "disk.open");
    }

    @Test
    void theRestIsNotAllowedForAnotherScriptInTheSameChain() {
        Reply paused = GATEWAY.run(
                "for (const title of (await disk.open({title: 'a'})).labels) await disk.open({title}); oops()");
        GATEWAY.codemode().runs().approveRest(paused.run());

        assertThat(GATEWAY.resume(paused).calls()).hasSize(2);
        assertThat(GATEWAY.resume(paused, "for (const title of ['a', 'new', 'more']) await disk.open({title})")
                        .errorCode())
                .contains(ErrorCode.APPROVAL_REQUIRED);
    }

    @Test
    void aDecisionIsFinalAndSaysWhoMadeIt() {
        Reply paused = GATEWAY.run(DEPENDENT);
        Reply pausedAgain = GATEWAY.resume(paused);
        GATEWAY.codemode().as(new User("ops", User.Role.ADMIN, true)).runs().reject(paused.run());

        for (Reply either : List.of(paused, pausedAgain)) {
            assertThatThrownBy(() -> GATEWAY.codemode().runs().approve(either.run()))
                    .hasMessageContaining("already rejected by ops at 20");
        }
        assertThat(GATEWAY.codemode()
                        .runs()
                        .show(paused.run())
                        .at("/approvals/0/by")
                        .stringValue())
                .isEqualTo("ops");
        assertThat(GATEWAY.resume(paused).errorCode()).contains(ErrorCode.DENIED);
        assertThat(DISK.calls).isEmpty();
    }

    @Test
    void oneRejectionAnswersForAllThatWasShown() {
        result(run(
                "for (const title of 'abc') await disk.open({title}).catch(() => {})", ScriptApprover.Answer.REJECT));

        assertThat(asked).hasSize(1);
        assertThat(DISK.calls).isEmpty();
    }

    @Test
    void anApproverThatSeesOneCallAtATimeIsAskedAboutEach() {
        List<String> tools = new ArrayList<>();

        result(GATEWAY.run(RunRequest.of(DEPENDENT).withApprover((tool, _) -> {
            tools.add(tool);
            return Approver.Decision.APPROVED;
        })));

        assertThat(tools).containsExactly("disk.open", "disk.note");
    }

    @Test
    void aDryRunListsDependentWritesAndCanBeApproved() {
        Reply dry = GATEWAY.run(RunRequest.of(DEPENDENT).withDryRun(true));
        assertThat(result(dry)).isEqualTo("\"‹number of write 1›\"");
        assertThat(dry.calls()).extracting(Reply.Call::tool).containsExactly("disk.open", "disk.note");
        assertThat(dry.writes()).isEmpty();
        assertThat(DISK.calls).isEmpty();

        GATEWAY.codemode().runs().approve(dry.run());

        assertThat(result(GATEWAY.resume(dry))).isEqualTo("41");
        assertThat(DISK.writes()).containsExactly("open Leak", "note 41: See #41, new");
    }

    @Test
    void aDryRunThatCopesWithNullKeepsItsResult() {
        Reply dry = GATEWAY.run(RunRequest.of(
                        "const t = await disk.open({title: 'a'}); if (t) await disk.note({on: t.number, text: ''}); return t")
                .withDryRun(true));

        assertThat(result(dry)).isEqualTo("null");
        assertThat(dry.calls()).hasSize(2);
    }

    private Reply run(String code, ScriptApprover.Answer answer) {
        return GATEWAY.run(RunRequest.of(code).withApprover(answering(answer)));
    }

    private ScriptApprover answering(ScriptApprover.Answer answer) {
        return request -> {
            asked.add(request);
            return answer;
        };
    }
}
