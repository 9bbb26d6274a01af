package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.store.Database;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("stored")
@Tag("slow")
class UsersTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"cache": {"ttlMs": 60000}, "mask": true, "limits": {"maxWorkers": 3}, "http": {"concurrentRuns": 2},
             "policy": [{"match": "up.put", "users": ["ad?"], "roles": ["admin"], "action": "allow"},
                        {"match": "up.put", "action": "deny"}, {"match": "up.drop", "action": "ask"}]}
            """);

    private final Codemode ada = as("ada", User.Role.USER, false);
    private final Codemode bob = as("bob", User.Role.USER, false);
    private final Codemode admin = as("root", User.Role.ADMIN, false);

    @Test
    void aSessionOfTheSameNameIsAnotherUsersOwn() {
        ada.run(RunRequest.of("'private'").withSession("shared"));
        assertThat(result(bob.run(RunRequest.of("[...$results]").withSession("shared"))))
                .isEqualTo("[]");
        assertThat(result(admin.run(RunRequest.of("[...$results]").withSession("shared"))))
                .isEqualTo("[]");
        assertThat(result(ada.run(RunRequest.of("[...$results]").withSession("shared"))))
                .isEqualTo("[\"private\"]");
    }

    @Test
    void onlyItsOwnerResumesARunAndOnlyAnAdminElseKnowsOfIt() {
        String run = ada.run("await up.write({n: 1}); throw 1").run();
        for (Codemode other : List.of(bob, admin, GATEWAY.codemode())) {
            assertThatThrownBy(() -> other.run(RunRequest.resuming(run))).isInstanceOf(NotFoundException.class);
        }
        assertThatThrownBy(() -> bob.runs().show(run)).isInstanceOf(NotFoundException.class);
        assertThatThrownBy(() -> bob.snippets().promote(run, Optional.of("x"))).isInstanceOf(NotFoundException.class);
        assertThat(bob.runs().list(100).findValuesAsString("run")).doesNotContain(run);
        assertThat(admin.runs().show(run).path("user").stringValue()).isEqualTo("ada");
    }

    @Test
    void cachedResultsAndMaskedValuesAreNotShared() {
        String read = "up.read({of: 'cached'})";
        List.of(ada, ada, bob).forEach(user -> user.run(read));
        assertThat(GATEWAY.up.received()).hasSize(2);
        String token = ada.run("'ada@example.com'").result().stringValue();
        List.of(ada, bob).forEach(user -> user.run("up.write({to: '%s'})".formatted(token)));
        assertThat(GATEWAY.up.received())
                .endsWith("write {\"to\":\"ada@example.com\"}", "write {\"to\":\"" + token + "\"}");
    }

    @Test
    void rulesCanNameUsersAndRoles() throws InterruptedException {
        assertThat(Stream.of(ada, admin, bob).map(user -> user.run("up.put()").errorCode()))
                .containsExactly(Optional.empty(), Optional.empty(), Optional.of(ErrorCode.DENIED));
        assertThat(ada.agentTools().call("get_tool_definitions", "{}")).contains("function put");
        assertThat(bob.agentTools().call("get_tool_definitions", "{}")).doesNotContain("function put");
    }

    @Test
    void noCredentialThatAnAgentCanHoldApprovesItsOwnCall() {
        String adas = ada.run("up.drop({id: 1})").run();
        String admins = admin.run("up.drop({id: 2})").run();
        assertThatThrownBy(() -> ada.runs().approve(adas)).isInstanceOf(NotAllowedException.class);
        assertThatThrownBy(() -> admin.runs().approve(admins)).isInstanceOf(NotAllowedException.class);
        assertThatThrownBy(() -> as("bob", User.Role.USER, true).runs().approve(adas))
                .isInstanceOf(NotFoundException.class);
        assertThat(ada.runs().waiting(10).findValuesAsString("run")).containsExactly(adas);

        as("ada", User.Role.USER, true).runs().approve(adas);
        as("other", User.Role.ADMIN, false).runs().approve(admins);
        assertThat(admin.runs().waiting(10)).isEmpty();
        result(ada.run(RunRequest.resuming(adas)));
        assertThat(GATEWAY.up.received()).containsExactly("drop {\"id\":1}");
    }

    @Test
    void aReviewActsOnTheVersionThatItNamesAndARemovalCanBeTakenBack() {
        ada.run("// @name: both\n'saved'");
        try (Database database = GATEWAY.openDatabase()) {
            database.change(sql -> new Library(sql, "ada")
                    .add("// @name: both\n'candidate'", Snippet.Author.AGENT, Snippet.State.CANDIDATE, ""));
        }
        Supplier<List<String>> states = () -> admin.review().list().stream()
                .filter(snippet -> Json.text(snippet.path("name")).equals("both"))
                .map(snippet -> Json.text(snippet.path("state")))
                .toList();

        admin.review().decline("both", Optional.of("ada"), Optional.of(1));
        assertThat(states.get()).containsExactly("candidate");

        int restored = admin.review().restore("both", "ada", 1).path("version").intValue();
        assertThat(states.get()).containsExactly("candidate", "saved");

        admin.review().publish("both", Optional.of("ada"), Optional.of(restored));
        assertThat(result(bob.run("snippets.both()"))).isEqualTo("\"saved\"");
        assertThat(states.get()).containsExactly("candidate");
    }

    @Test
    void aPromotedSnippetIsPrivateUntilAnAdminPublishesTheVersionThatTheyRead() throws InterruptedException {
        assertThat(ada.run("// @name: mine\n'first'").promoted()).contains("mine");
        assertThat(bob.run("snippets.mine()").errorCode()).contains(ErrorCode.UNKNOWN_TOOL);
        assertThat(bob.agentTools().definitions().toString() + bob.snippets().list() + bob.run("searchTools('mine')"))
                .doesNotContain("mine");
        assertThatThrownBy(() -> bob.snippets().history("mine")).isInstanceOf(NotFoundException.class);
        assertThatThrownBy(ada::review).isInstanceOf(NotAllowedException.class);

        bob.run("// @name: mine\n'his'");
        ada.run("// @name: mine\n'second'");
        assertThatThrownBy(() -> admin.review().publish("mine", Optional.empty(), Optional.empty()))
                .hasMessageContaining("[ada, bob]");
        assertThatThrownBy(() -> admin.review().publish("mine", Optional.of("ada"), Optional.of(1)))
                .hasMessageContaining("version 2 by now");
        admin.review().publish("mine", Optional.of("ada"), Optional.of(2));

        assertThat(result(bob.run("snippets.mine()"))).isEqualTo("\"second\"");
        assertThat(admin.runs()
                        .audit(Instant.EPOCH, Instant.now().plusSeconds(60), Optional.of("root"), Optional.empty(), 100)
                        .toString())
                .contains("\"event\":\"snippet\",\"subject\":\"mine\",\"outcome\":\"published\"");
        assertThat(bob.snippets().history("mine").toString()).doesNotContain("first");
        assertThat(ada.run("// @name: mine\n'third'").warnings())
                .singleElement()
                .asString()
                .contains("is a public snippet");
        assertThatThrownBy(() -> ada.snippets().remove("mine")).isInstanceOf(NotAllowedException.class);
        assertThatThrownBy(() -> ada.snippets().add("mine.js", "4", Optional.empty()))
                .isInstanceOf(NotAllowedException.class);
    }

    @Test
    void aPublicSnippetThatFailsForOneUserIsUnlistedForThatUserAlone() throws InterruptedException {
        GATEWAY.codemode().snippets().add("brittle.js", "throw new Error(args.text)", Optional.empty());
        IntStream.range(0, 3).forEach(_ -> ada.run("snippets.brittle({text: 'confidential'})"));
        assertThat(ada.snippets().show("brittle").toString()).contains("\"unlisted\"", "confidential");
        assertThat(bob.snippets().show("brittle").toString())
                .contains("\"listed\"")
                .doesNotContain("confidential");
    }

    @Test
    void oneUsersRunsAtTheirLimitKeepNobodyElseOut() {
        CompletableFuture<ToolResult> answer = new CompletableFuture<>();
        List<CompletableFuture<Reply>> held = Stream.of(1, 2)
                .map(_ -> {
                    GATEWAY.up.answerNext(answer);
                    return CompletableFuture.supplyAsync(() -> ada.run("up.write()"), Thread::startVirtualThread);
                })
                .toList();
        await().until(() -> GATEWAY.up.received().size() == 2);
        assertThat(ada.run("1").errorCode()).contains(ErrorCode.BUSY);
        assertThat(result(bob.run("1"))).isEqualTo("1");
        answer.complete(ToolResult.ofText("done"));
        assertThat(held).allMatch(reply -> reply.join().ok());
    }

    @Test
    void aRequestWithAKeyCanBeSentAgain() {
        RunRequest request = RunRequest.of("up.write({n: arg})")
                .withArgument(Json.parse("1"))
                .withKey("once");
        assertThat(result(ada.run(request))).isEqualTo(result(ada.run(request)));
        assertThatThrownBy(() -> ada.run(request.withArgument(Json.parse("2"))))
                .hasMessageContaining("another request");
        assertThat(GATEWAY.up.received()).hasSize(1);
        bob.run(request);
        assertThat(GATEWAY.up.received()).hasSize(2);
    }

    @Test
    void aRunThatWasResumedElsewhereSendsNoFurtherWrite() {
        CompletableFuture<ToolResult> answer = new CompletableFuture<>();
        GATEWAY.up.answerNext(answer);
        CompletableFuture<Reply> reply = CompletableFuture.supplyAsync(
                () -> ada.run("await up.write({n: 1}); await up.write({n: 2})"), Thread::startVirtualThread);
        await().until(() -> GATEWAY.up.received().size() == 1);
        try (Database database = GATEWAY.openDatabase()) {
            database.write(sql -> sql.update("""
                    insert into runs (id, family, session, dry_run, state, started_at, code, argument, owner)
                    select 'r_elsewhere', family, session, 0, 'FAILED', 0, code, argument, owner from runs where state = 'RUNNING'
                    """));
        }
        answer.complete(ToolResult.ofText("done"));
        assertThat(reply.join().toString()).contains("resumed elsewhere");
        assertThat(GATEWAY.up.received()).hasSize(1);
    }

    private static Codemode as(String name, User.Role role, boolean isPerson) {
        return GATEWAY.codemode().as(new User(name, role, isPerson));
    }

    private static String result(Reply reply) {
        return TestGateway.result(reply);
    }
}
