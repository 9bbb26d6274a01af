package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a query for tools leads with, and what it starts. */
@Tag("stored")
@Tag("slow")
class PrecedentsTest {
    private static final String FITS = "// A saved snippet does this job.";
    private static final String STARTING_POINT = "// A starting point";
    private static final String SETTINGS = """
            {"mask": true, "promotion": "off", "expose": ["invoke", "up.read"],
             "policy": [{"match": "up.put", "users": ["bob"], "action": "deny"}]}
            """;

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway(SETTINGS);

    @Test
    void aSnippetLeadsOnlyIfItDoesTheJobAndWorks() throws InterruptedException {
        add("by-status", "// @description: Count orders by status\nup.read(args)");
        add("mail-orders", "// @description: Send an email about orders\nup.send_mail(args)");
        assertThat(ask("count the orders per status"))
                .startsWith(FITS)
                .containsSubsequence(
                        "snippets.by_status({…})", "function by_status(", "\n}\n", "function mail_orders(");
        assertThat(ask("email")).startsWith("declare namespace up {").contains("function mail_orders(");
        assertThat(ask("cancel orders by status")).doesNotContain(FITS);

        for (int i = 0; i < 3; i++) {
            GATEWAY.callTool("by-status", "{\"fail\": 1}");
        }
        assertThat(ask("count the orders per status")).doesNotContain(FITS);
    }

    @Test
    void aSnippetWhoseToolIsDeniedDoesNotLead() throws InterruptedException {
        add("tally", "// @description: Count visitors by country\nup.put(args)");
        assertThat(ask("count visitors by country")).startsWith(FITS);
        assertThat(ask(user("bob"), "count visitors by country")).doesNotContain(FITS);
    }

    @Test
    void theClosestScriptIsShownAsCommentsWithItsToolsAndToItsOwnerAlone() throws InterruptedException {
        run("Total invoices by month", "await up.add({a: 1})");
        run(
                "Total unpaid invoices by customer",
                "await up.read({to: 'ada@example.com'}) /* a */\u2028await up.add({a: 2})");
        GATEWAY.run(RunRequest.of("await up.add({a: 3}); throw 1").withIntent("Total unpaid invoices by customer"));
        GATEWAY.run(RunRequest.of("await up.add({a: 4})")
                .withIntent("Total unpaid invoices by customer")
                .withDryRun(true));
        for (int i = 0; i < 30; i++) {
            run("Check customer " + i, "await up.read({n: %d})".formatted(i));
        }

        assertThat(ask("sum the unpaid invoices of each customer").replaceAll("EMAIL_\\d+", "EMAIL"))
                .startsWith("""
                        // A starting point: this earlier script of yours did a similar job (Total unpaid invoices by customer). Adapt its values.
                        // await up.read({to: '[EMAIL]'}) /* a */
                        // await up.add({a: 2})
                        declare namespace up {
                        """)
                .contains("function read(", "function add(");
        assertThat(ask("delete unpaid invoices")).doesNotContain(STARTING_POINT);
        assertThat(ask("weather in Paris")).doesNotContain(STARTING_POINT);
        assertThat(ask(user("bob"), "total unpaid invoices by customer")).doesNotContain(STARTING_POINT);

        add("unpaid", "// @description: Total unpaid invoices by customer\nup.read(args)");
        assertThat(ask("total unpaid invoices by customer")).startsWith(FITS).doesNotContain(STARTING_POINT);
    }

    @Test
    void aScriptWithoutAnIntentIsFoundByItsTools() throws InterruptedException {
        result(GATEWAY.run("await up.send_mail({n: 1}); await up.send_mail({n: 2})"));
        assertThat(ask("send a mail")).startsWith(STARTING_POINT).contains("// await up.send_mail({n: 1});");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "await up.read({password: 'hunter2hunter2'})",
                "await up.read({h: 'Bearer abc123def456'})",
                "await up.read({n: $results.length})",
                "'no call at all'"
            })
    void aScriptThatIsNoUseOrHoldsACredentialIsNotShown(String code) throws InterruptedException {
        run("Rank warehouses by turnover", code);
        assertThat(ask("rank warehouses by turnover")).doesNotContain(STARTING_POINT);
    }

    @Test
    void whatTheGatewayWroteIsNotShown() throws InterruptedException {
        assertThat(GATEWAY.callTool("invoke", """
                {"calls": [{"server": "up", "tool": "read"}], "intent": "Compare supplier prices"}
                """).isError()).isFalse();
        assertThat(ask("compare supplier prices")).doesNotContain(STARTING_POINT);
    }

    @Test
    void aLongScriptIsCut() throws InterruptedException {
        run("Average delivery times", "await up.read()\n" + "// a line of remarks\n".repeat(300));
        assertThat(ask("average delivery time"))
                .startsWith(STARTING_POINT)
                .contains("(the rest is left out)\ndeclare namespace up {")
                .hasSizeLessThan(4000);
    }

    @Test
    void theServersOfWhatIsReturnedStartWithoutBeingWaitedFor() throws InterruptedException {
        List<String> started = new CopyOnWriteArrayList<>();
        AtomicBoolean hangs = new AtomicBoolean();
        ToolSource[] servers = Stream.of("maps", "music", "weather")
                .map(name -> new Remembered(new FakeTools(name, "[{\"name\": \"get\"}]"), started, hangs))
                .toArray(ToolSource[]::new);
        try (TestGateway gateway = new TestGateway("{}", servers)) {
            gateway.codemode().snippets().add("inner.js", "weather.get()", Optional.empty());
            gateway.codemode()
                    .snippets()
                    .add("trip.js", "// @description: Rate a holiday\nsnippets.inner()", Optional.empty());
            gateway.callTool("get_tool_definitions", "{}");
            hangs.set(true);
            gateway.restart();
            started.clear();

            assertThat(gateway.callTool("get_tool_definitions", "{\"query\": \"maps\", \"limit\": 1}")
                            .text())
                    .contains("declare namespace maps");
            assertThat(started).containsOnly("maps");
            assertThat(gateway.callTool("get_tool_definitions", "{\"query\": \"rate a holiday\", \"limit\": 1}")
                            .text())
                    .startsWith(FITS);
            assertThat(started).containsOnly("maps", "weather");
        }
    }

    /** A server whose list of tools is stored. */
    private record Remembered(FakeTools tools, List<String> started, AtomicBoolean hangs) implements ToolSource {
        @Override
        public String name() {
            return tools.name();
        }

        @Override
        public String fingerprint() {
            return name();
        }

        @Override
        public CompletableFuture<Listing> listing() {
            started.add(name());
            return hangs.get() ? new CompletableFuture<>() : tools.listing();
        }

        @Override
        public ToolResult call(ToolCall call) throws InterruptedException {
            return tools.call(call);
        }
    }

    private static void add(String name, String source) throws InterruptedException {
        GATEWAY.codemode().snippets().add(name + ".js", source, Optional.empty());
    }

    private static void run(String intent, String code) {
        result(GATEWAY.run(RunRequest.of(code).withIntent(intent)));
    }

    private static Codemode user(String name) {
        return GATEWAY.codemode().as(new User(name, User.Role.USER, false));
    }

    private static String ask(String query) throws InterruptedException {
        return ask(GATEWAY.codemode(), query);
    }

    private static String ask(Codemode as, String query) throws InterruptedException {
        return as.agentTools()
                .call("get_tool_definitions", Json.write(Json.object().put("query", query)));
    }
}
