package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Web;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ada puts a marker into all that she can, in an order that a seed decides. Bob does the same things, and looks at all that he can. */
@Tag("slow")
class UsersApartTest {
    private static final long SEED = 20;

    /** It passes for the name of a field, and is no secret. */
    private static final String MARKER = "quokka_id";

    private static final String FRAGMENT = "quokka";

    /** Both users save this very text, and an admin publishes another. */
    private static final String BRITTLE =
            "if (args.fail) throw new Error(args.note); return {ok: true, [args.note]: 1}";

    private static final List<String> PLACES = List.of(
            "/",
            "/runs",
            "/approvals",
            "/snippets",
            "/snippets/brittle",
            "/snippets/common",
            "/tools?path=all",
            "/tools?q=echo",
            "/jobs",
            "/servers",
            "/secrets",
            "/metrics",
            "/openapi.json",
            "/api/runs?limit=1000",
            "/api/snippets",
            "/api/snippets/brittle",
            "/api/snippets/common",
            "/api/snippets/common/history",
            "/api/library/files",
            "/api/library/problems",
            "/api/review",
            "/api/jobs",
            "/api/triggers",
            "/api/tools",
            "/api/tools/types",
            "/api/tools/search?query=echo",
            "/api/secrets",
            "/api/accounts",
            "/api/audit",
            "/api/audit?user=ada");

    private final Set<String> idsOfAda = new HashSet<>();

    @Test
    void aMarkerInOneUsersDataShowsInNothingThatAnotherCanGet(@TempDir Path folder) throws Exception {
        User operator = new User(folder);
        operator.addServer("all", User.CHECKOUT.resolve("testing/fixtures/tenants.mjs"), Map.of());
        operator.configure("""
                {"auth": {"tokens": [{"name": "ada", "token": "token-of-ada"}, {"name": "bob", "token": "token-of-bob"},
                                     {"name": "root", "token": "token-of-root", "role": "admin"}]},
                 "cache": {"ttlMs": 60000}, "mask": true, "policy": [{"match": "up.remove", "action": "ask"}]}
                """);
        try (User.Served server = operator.serve("serve", "--port", "0")) {
            Web ada = new Web(server.url(), "token-of-ada");
            Web bob = new Web(server.url(), "token-of-bob");
            ada.postJson("/api/snippets", Map.of("name", "common", "source", BRITTLE));
            IntStream.range(0, 3)
                    .forEach(_ -> ada.postJson("/api/snippets/common", Map.of("fail", true, "note", MARKER)));
            assertThat(new Web(server.url(), "token-of-root")
                            .post("/api/review/common/publish", "")
                            .status())
                    .isEqualTo(200);
            List.of(ada, bob)
                    .forEach(user -> user.postJson("/api/snippets", Map.of("name", "brittle", "source", BRITTLE)));

            Random random = new Random(SEED);
            List<Function<Web, List<String>>> steps = new ArrayList<>(steps(MARKER));
            List<Function<Web, List<String>>> bobsSteps = steps("plain_id");
            Collections.shuffle(steps, random);
            for (Function<Web, List<String>> step : steps) {
                step.apply(ada).forEach(this::noteIds);
                assertThat(bobsSteps.get(random.nextInt(bobsSteps.size())).apply(bob))
                        .allSatisfy(this::assertClean);
                assertThat(glance(bob)).allSatisfy(this::assertClean);
            }
            assertThat(bobsSteps.stream().flatMap(step -> step.apply(bob).stream()))
                    .allSatisfy(this::assertClean);
            assertThat(all(bob)).allSatisfy(this::assertClean);
            assertThat(all(ada))
                    .as("where the marker shows to its owner")
                    .filteredOn(text -> text.contains(FRAGMENT))
                    .hasSizeGreaterThan(15);
        }
    }

    private static List<Function<Web, List<String>>> steps(String marker) {
        Stream<Function<Web, List<String>>> scripts = Stream.of(
                        "({note: 'M'})",
                        "console.log('M'); throw new Error('M')",
                        "all.echo({id: 1, name: 'a', M: 2, list: [{id: 1, name: 'a', M: 'M'}]})",
                        "await up.echo({status: 'open', M: 1}); await up.add({a: 1, b: 2})",
                        "all.refuse({note: 'M'})",
                        "all.complain({note: 'M'})",
                        "await all.complain({note: 'M'}); await all.crash()",
                        "await up.write({note: 'M'}); await up.remove({note: 'M'})",
                        "'M@example.com'",
                        "searchTools('echo M')",
                        "// @name: M\n// @description: Echoes M\nall.echo({note: 'M'})",
                        "snippets.brittle({note: 'M'})",
                        "snippets.common({note: 'M'})",
                        "snippets.brittle({fail: true, note: 'M'})",
                        "snippets.common({fail: true, note: 'M'})")
                .map(code -> user -> thrice(() -> user.postJson(
                        "/api/runs", Map.of("code", code.replace("M", marker), "intent", "Echo " + marker))));
        return Stream.concat(
                        scripts,
                        Stream.<Function<Web, List<String>>>of(
                                user -> thrice(() -> user.postJson(
                                        "/api/snippets/common", Map.of("note", marker), "Idempotency-Key", "the same")),
                                user -> List.of(user.awaitEnd(user.queue("common", Json.write(Map.of("note", marker))))
                                        .toString()),
                                user -> thrice(() ->
                                        user.send("PUT", "/api/secrets/" + marker, "{\"value\": \"" + marker + "\"}"))))
                .toList();
    }

    /** Three failures unlist a snippet, and three successes make one. */
    private static List<String> thrice(Supplier<Web.Answer> request) {
        return Stream.generate(request).limit(3).map(Web.Answer::body).toList();
    }

    /** What an agent gets. */
    private static List<String> glance(Web user) {
        String session = user.openSession();
        return Stream.concat(
                        Stream.of(
                                        "\"tools/list\"",
                                        "\"resources/list\"",
                                        "\"tools/call\", \"params\": {\"name\": \"get_tool_definitions\"}",
                                        "\"tools/call\", \"params\": {\"name\": \"get_tool_definitions\", \"arguments\": {\"query\": \"echo\"}}")
                                .map(request -> user.post(
                                        "/mcp",
                                        "{\"jsonrpc\": \"2.0\", \"id\": 1, \"method\": " + request + "}",
                                        "Mcp-Session-Id",
                                        session)),
                        Stream.of(
                                user.eval(
                                        "[help(), JSON.stringify(await up.wire({to: [1, 2, 3].map(n => `[EMAIL_${n}]`)})).replaceAll('@', ' ')]")))
                .map(Web.Answer::body)
                .toList();
    }

    private List<String> all(Web user) {
        Stream<String> byId = idsOfAda.stream()
                .flatMap(id ->
                        Stream.of("/", "/api/").map(root -> root + (id.startsWith("r_") ? "runs/" : "jobs/") + id));
        return Stream.concat(
                        glance(user).stream(),
                        Stream.concat(PLACES.stream(), byId)
                                .map(path -> user.get(path).body()))
                .toList();
    }

    private void noteIds(String reply) {
        Pattern.compile("\\b[rj]_\\w{8,}").matcher(reply).results().limit(1).forEach(id -> idsOfAda.add(id.group()));
    }

    private void assertClean(String text) {
        assertThat(text).doesNotContainIgnoringCase(FRAGMENT);
    }
}
