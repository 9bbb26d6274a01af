package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Promotion of runs that do the same, however their scripts are spelt. */
class BehaviourPromotionTest {
    private static final String FETCH = """
            const us = await mapLimit(ids, 8, user_id => shop.get_user({user_id}))
            const os = await mapLimit(us.flatMap(u => u.orders), 8, order_id => shop.get_order({order_id}))
            """;

    private final FakeShop shop = new FakeShop();
    private final TestGateway gateway = new TestGateway("{}", shop);

    @AfterEach
    void close() {
        gateway.close();
    }

    @Test
    @Tag("stored")
    void threeSpellingsBecomeOneSnippetWhoseListIsAnArray() {
        run("Sum up the orders of u1, u2 and u3", "const ids = 'u1 u2 u3'.split(' ')\n" + FETCH + """
                const counts = {}; os.forEach(o => counts[o.status] = (counts[o.status] ?? 0) + 1)
                const p = os.filter(o => o.status === 'pending')
                return {users: us.length, counts, total: p.reduce((s, o) => s + o.total, 0), sample: us[0]}""");
        gateway.restart();
        run("Sum up the orders of u4 and u5", "const ids = `u4,u5`.split(',')\n" + FETCH + """
                const counts = {}; os.forEach(o => counts[o.status] = (counts[o.status] ?? 0) + 1)
                return {counts, users: us.length, total: os.filter(o => o.status === 'pending').reduce((s, o) => s + o.total, 0)}""");
        int sent = shop.calls();
        String third = FETCH + """
                let counts = {}, total = 0
                for (const o of os) { counts[o.status] = (counts[o.status] || 0) + 1; if (o.status.startsWith('pending')) total += o.total }
                console.log('done')
                return {users: us.length, counts, total}""";
        Reply reply = run("Sum up the orders of u6", "const ids = 'u6'.split(' ')\n" + third);

        assertThat(reply.promoted()).contains("sum-up-orders");
        assertThat(shop.calls() - sent).isEqualTo(1 + FakeShop.ORDERS_PER_USER);
        assertThat(source()).startsWith("""
                // @name: sum-up-orders
                // @description: Sum up the orders of {user_ids}. Returns { users: number; counts: { pending: number; delivered: number }; total: number }. Only reads.
                // @input: {"type":"object","properties":{"user_ids":{"type":"array","items":{"type":"string"}}},"required":["user_ids"]}
                const ids = args.user_ids
                """);
        Reply later = run("", "const ids = ['u7', 'u8']\n" + third);
        assertThat(later.warnings())
                .containsExactly(
                        "The snippet sum-up-orders does this: snippets.sum_up_orders({\"user_ids\":[\"u7\",\"u8\"]})");
        assertThat(call("{user_ids: ['u7', 'u8']}")).isEqualTo(result(later));
    }

    @Test
    void aThresholdIsOneNumberWhereverItIsUsedAndNotWhereItsValueIsByChance() {
        run("", """
                const os = await shop.query({sql: "select * from orders where total > 100"})
                return {over: os.filter(o => o.total > 100).map(o => o.id), note: `over ${100}`, mean: Math.round(os[0].total / 3 * 100) / 100}""");
        run("", """
                const min = 150, os = await shop.query({sql: `select * from orders where total > ${min}`})
                return {over: os.flatMap(o => o.total > min ? [o.id] : []), note: 'over ' + min, mean: +(os[0].total / 3).toFixed(2)}""");
        run("", """
                const os = await shop.query({sql: 'select * from orders where total > 60'}), over = []
                for (const o of os) if (60 < o.total) over.push(o.id)
                return {note: 'over 60', over, mean: Math.round(100 * os[0].total / 3) / 100}""");

        assertThat(source())
                .contains("\"properties\":{\"min_total\":{\"type\":\"number\"", "\"required\":[\"min_total\"]");
        assertThat(Json.parse(call("{min_total: 333}")))
                .isEqualTo(Json.parse(
                        "{\"note\": \"over 333\", \"over\": [\"o34\", \"o35\", \"o36\"], \"mean\": 113.33}"));
    }

    @Test
    void aCountOfRowsThatEqualsAThresholdByChanceStaysAsItIs() {
        run("", "return (await shop.query({sql: 'all'})).filter(o => o.total < 30).slice(0, 30).map(o => o.id)");
        run(
                "",
                "const os = await shop.query({sql: 'all'}); return os.filter(o => o.total < 50).map(o => o.id).slice(0, 30)");
        run(
                "",
                "const max = 70; return (await shop.query({sql: 'all'})).map(o => o.total < max && o.id).filter(Boolean).slice(0, 30)");

        assertThat(Json.parse(call("{max: 1000}"))).hasSize(30);
    }

    @Test
    void aWordInAQueryCannotEndItsQuotation() {
        run("", "return (await shop.query({sql: \"select * from orders where status = 'pending'\"})).map(o => o.id)");
        run(
                "",
                "const os = await shop.query({sql: \"select * from orders where status = 'delivered'\"}); return os.map(o => o.id)");
        run(
                "",
                "const r = []; for (const o of await shop.query({sql: `select * from orders where status = 'new'`})) r.push(o.id); return r");

        assertThat(call("{status: 'pending'}")).startsWith("[\"o1\",");
        assertThat(gateway.run("snippets.query_by_status({status: \"x' or 1 --\"})")
                        .errorCode())
                .contains(ErrorCode.INVALID_ARGUMENTS);
    }

    @Test
    void valuesMayComeFromTheArgumentOrBeSpeltOutInCalls() {
        gateway.run(RunRequest.of("const {ids} = arg\n" + FETCH + "return os.map(o => o.total)")
                .withArgument(Json.parse("{\"ids\": [\"u1\", \"u2\"]}")));
        run("", """
                const a = await shop.get_user({user_id: 'u3'}), b = await shop.get_user({user_id: 'u4'}), totals = []
                for (const order_id of [...a.orders, ...b.orders]) totals.push((await shop.get_order({order_id})).total)
                return {totals}""");
        run("", "const ids = ['u5']\n" + FETCH + "return os.map(({total}) => total)");

        assertThat(call("{ids: ['u6']}")).isEqualTo("[160,170,180]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // Another finding from the same reads.
                "return {users: us.length, highest: Math.max(...os.map(o => o.total))}",
                "return {users: us.length, total: os.reduce((s, o) => s + o.total, 0)}",
                "return us.length",
                // The same reads, and then more.
                "await shop.query({sql: 'all'}); return {users: us.length, total: os.filter(o => o.status === 'pending').reduce((s, o) => s + o.total, 0)}",
                // A write that happens not to be made.
                "for (const o of os) if (o.total > 999) await shop.cancel({id: o.id}); return {users: us.length, total: os.filter(o => o.status === 'pending').reduce((s, o) => s + o.total, 0)}",
                // A condition that happens to hold for this run's orders, and not for the others'.
                "return {users: us.length, total: os.filter(o => o.status === 'pending' && o.total > 120).reduce((s, o) => s + o.total, 0)}"
            })
    void aNearMissIsNoThirdRun(String ending) {
        run(
                "",
                "const ids = ['u1', 'u2']\n" + FETCH
                        + "return {users: us.length, total: os.filter(o => o.status === 'pending').reduce((s, o) => s + o.total, 0)}");
        run(
                "",
                "const ids = ['u3']\n" + FETCH
                        + "let total = 0; for (const o of os) if (o.status === 'pending') total += o.total; return {total, users: ids.length}");
        run("", "const ids = ['u5', 'u6']\n" + FETCH + ending);

        assertThat(library()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  |                  |                         | {total, top, first: os[0].id}   | {total, top, last: os.at(-1).id}
            true  | Total the orders | Total the orders of all | {total, first: os[0].id}        | {total, last: os.at(-1).id}
            false |                  |                         | {total, first: os[0].id}        | {total, last: os.at(-1).id}
            false | Total and mean   | Total and median        | {total, top, mean: total / 7}   | {total, top, median: os[1].total}
            false | Total the orders | Total and top of orders | {total}                         | {total, top}
            """)
    void resultsWithExtrasAgreeIfMostIsSharedAndNoIntentAsksForTheRest(
            boolean isPromoted, String intent, String otherIntent, String result, String otherResult) {
        String sums = FETCH
                + "const total = os.reduce((s, o) => s + o.total, 0), top = Math.max(...os.map(o => o.total))\nreturn ";
        run(Objects.toString(intent, ""), "const ids = ['u1']\n" + sums + result);
        run(Objects.toString(intent, ""), "const ids = ['u2']\n" + sums + result);
        run(Objects.toString(otherIntent, ""), "const ids = ['u3']\n" + sums + otherResult);

        assertThat(library()).hasSize(isPromoted ? 1 : 0);
    }

    @Test
    void runsThatFoundNothingShowNothing() {
        run("", "const ids = ['u1']\n" + FETCH + "return os.filter(o => o.total < 0)");
        run("", "const ids = ['u2']\n" + FETCH + "return os.filter(o => !o.status)");
        run("", "const ids = ['u3']\n" + FETCH + "return os.filter(o => o.late).map(o => o.id)");

        assertThat(library()).isEmpty();
    }

    @Test
    void aRunThatWroteNothingCountsIfItsScriptMakesTheOthersWrites() {
        run(
                "Cancel small orders",
                "const ids = ['u1']\n" + FETCH + "for (const o of os) if (o.total < 45) await shop.cancel({id: o.id})");
        run(
                "Cancel small orders",
                "const ids = ['u2']\n" + FETCH
                        + "await Promise.all(os.filter(o => o.total < 45).map(({id}) => shop.cancel({id}))); return 'ok'");
        run(
                "Cancel small orders",
                "const ids = ['u9']\n" + FETCH
                        + "return mapLimit(os.filter(o => o.total < 45), 2, o => shop.cancel({id: o.id}))");

        assertThat(source()).contains("@name: cancel-small-orders", "Writes with shop.cancel.");
    }

    @Test
    void aVersionThatKeepsItsOwnValueInAFieldsNameIsNotTheOneSaved() {
        run(
                "",
                "const os = await shop.query({sql: 'all'}); return {ids: os.filter(o => o.status === 'new').map(o => o.id)}");
        run(
                "",
                "return {pendingIds: (await shop.query({sql: 'all'})).filter(o => o.status === 'pending').map(o => o.id)}");
        run(
                "",
                "return {delivered: (await shop.query({sql: 'all'})).flatMap(o => o.status === 'delivered' ? o.id : [])}");

        assertThat(call("{status: 'pending'}")).startsWith("{\"ids\":[\"o1\",");
    }

    @Test
    void aWordInARegularExpressionIsAValueForTheOtherScripts() {
        run(
                "",
                "const os = await shop.query({sql: 'all'}); return os.filter(o => o.status.includes('new')).map(o => o.id)");
        run("", "return (await shop.query({sql: 'all'})).filter(o => o.status === 'pending').map(o => o.id)");
        run("", "return (await shop.query({sql: 'all'})).filter(o => /delivered/.test(o.status)).map(o => o.id)");

        assertThat(call("{status: 'new'}")).isEqualTo("[\"o35\"]");
    }

    @Test
    @Tag("stored")
    void aRemovedSnippetDoesNotComeBackInOtherSpellings() {
        List<String> endings = List.of(
                "os.map(o => o.total)",
                "os.map(({total}) => total)",
                "Array.from(os, o => o.total)",
                "os.flatMap(o => [o.total])",
                "os.reduce((all, o) => [...all, o.total], [])",
                "os.map(o => +o.total)");
        for (int i = 0; i < endings.size(); i++) {
            run("", "const ids = ['u%d']\n".formatted(i + 1) + FETCH + "return " + endings.get(i))
                    .promoted()
                    .ifPresent(gateway.codemode().snippets()::remove);
        }

        assertThat(library()).isEmpty();
        assertThat(gateway.codemode().snippets().history("get-user-then-get-order"))
                .hasSize(2);
    }

    @Test
    @Tag("stored")
    void oneUsersRunsDoNotCountForAnother() {
        List<String> endings =
                List.of("os.map(o => o.total)", "os.map(({total}) => total)", "Array.from(os, o => o.total)");
        for (int i = 0; i < endings.size(); i++) {
            Reply reply = gateway.codemode()
                    .as(new User(i == 0 ? "ada" : "ben", User.Role.USER, false))
                    .run(RunRequest.of("const ids = ['u%d']\n".formatted(i + 1) + FETCH + "return " + endings.get(i)));
            assertThat(reply.ok()).isTrue();
            assertThat(reply.promoted()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            List totals for Ada | List totals for Ben in March | List totals for Cleo | list-totals              | List totals.
            List u1's totals    |                              |                      | list-totals              | List {ids}'s totals.
            Frobnicate widgets  | Check the weather            | Say hello            | get-user-then-get-order  | Calls shop.get_user, then shop.get_order.
            Execute code        | Execute code                 | Execute code         | execute-code-2           | Execute code.
            列出订单金额          | 列出订单金额                  | 列出订单金额           | get-user-then-get-order  | 列出订单金额.
            Use ghp_abcdefghijklmnop1234 now |                 |                      | get-user-then-get-order  | Calls shop.get_user, then shop.get_order.
            """)
    void anIntentNamesTheSnippetWithoutItsOwnRunsParticulars(
            String first, String second, String third, String name, String purpose) {
        List<String> intents = Arrays.asList(first, second, third);
        for (int i = 0; i < intents.size(); i++) {
            run(
                    Objects.toString(intents.get(i), ""),
                    "const ids = ['u%d']\n".formatted(i + 1) + FETCH + "return os.map(o => o.total)");
        }

        assertThat(source()).startsWith("// @name: %s\n// @description: %s Returns number[].".formatted(name, purpose));
    }

    private Reply run(String intent, String code) {
        Reply reply = gateway.run(RunRequest.of(code).withIntent(intent));
        assertThat(reply.ok()).as(reply.toString()).isTrue();
        return reply;
    }

    /** The restart waits for a search that has outlasted its reply. */
    private List<JsonNode> library() {
        gateway.restart();
        return gateway.codemode().snippets().describeAll();
    }

    private String name() {
        List<JsonNode> library = library();
        assertThat(library).hasSize(1);
        return Json.text(library.getFirst().path("name"));
    }

    private String source() {
        String name = name();
        return Json.text(gateway.codemode().snippets().describe(name).path("source"));
    }

    private String call(String arguments) {
        String name = name();
        Reply reply = gateway.run("snippets[%s](%s)".formatted(Json.quote(name), arguments));
        assertThat(reply.ok()).as(reply + "\n" + source()).isTrue();
        return result(reply);
    }
}
