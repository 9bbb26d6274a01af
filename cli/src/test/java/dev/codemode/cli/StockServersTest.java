package dev.codemode.cli;

import static dev.codemode.cli.User.execute;
import static dev.codemode.cli.User.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.codemode.catalog.Json;
import dev.codemode.store.Database;
import dev.codemode.store.PostgresUrl;
import dev.codemode.testing.Installed;
import dev.codemode.testing.TestPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The real Playwright and PostgreSQL servers, each with the entry from its README, and the official client as agent. */
@Tag("slow")
class StockServersTest {
    private static final String PAGE =
            "<title>Shop</title><input aria-label=Search oninput=\"out.innerText = 'Looking for ' + value\"><p id=out></p>";

    @Test
    void anAgentFillsInAPageAndReportsOnADatabase(@TempDir Path folder) throws Exception {
        String database = TestPostgres.newDatabase();
        try (Database store = Database.postgres(new PostgresUrl(database))) {
            store.change(sql -> {
                sql.update("create table orders (city text, total numeric)");
                sql.update("insert into orders values ('Oslo', 10.5), ('Lima', 4), ('Oslo', 2)");
            });
        }
        User user = new User(folder);
        // npx then finds both packages without a network. For that, the README's @latest is left out.
        Files.createSymbolicLink(folder.resolve("node_modules"), User.CHECKOUT.resolve("node_modules"));
        Path readme = Files.writeString(
                folder.resolve("readme.json"), """
                {"mcpServers": {
                  "playwright": {"command": "npx", "args": ["@playwright/mcp", "--config", "browser.json"]},
                  "postgres": {"command": "npx", "args": ["-y", "@modelcontextprotocol/server-postgres", "%s"]}}}
                """.formatted(database.replace("unchecked-password", "postgres")));
        Files.writeString(
                folder.resolve("browser.json"),
                Json.write(Map.of(
                        "browser",
                        Map.of(
                                "browserName",
                                "chromium",
                                "isolated",
                                true,
                                "launchOptions",
                                Map.of(
                                        "executablePath",
                                        Installed.chromium().toString(),
                                        "headless",
                                        true,
                                        "chromiumSandbox",
                                        !System.getProperty("user.name").equals("root"))))));
        assertThat(user.run("import", readme.toString()).stdout()).contains("added    playwright", "added    postgres");
        HttpServer site = servePage();
        try {
            JsonNode session = user.agent(
                    Collections.nCopies(10, "accept"),
                    Map.of(
                            "name",
                            "get_tool_definitions",
                            "arguments",
                            Map.of("tools", List.of("postgres.query", "playwright.browser_take_screenshot"))),
                    execute("""
                            await playwright.browser_navigate({url: "http://127.0.0.1:%d/"})
                            const target = (await playwright.browser_snapshot()).match(/textbox "Search".*?ref=(\\w+)/)[1]
                            await playwright.browser_type({target, text: "größe"})
                            return [await playwright.browser_snapshot(), await playwright.browser_take_screenshot({})]
                            """.formatted(site.getAddress().getPort())),
                    execute("""
                            const rows = await postgres.query({sql: "select city, sum(total) as total, 'postgres' as kind from orders group by city order by 2 desc"})
                            return rows.map(row => `${row.city}: ${Number(row.total)} (${row.kind})`)
                            """));

            assertThat(text(session, 0)).contains("declare namespace postgres", "scale?:");
            assertThat(text(session, 1)).contains("Looking for größe");
            assertThat(session.at("/results/1/content/1/data").stringValue()).startsWith("iVBOR");
            assertThat(text(session, 2)).contains("[\"Oslo: 12.5 (postgres)\",\"Lima: 4 (postgres)\"]");
            assertThat(session.path("resources").findValuesAsString("uri"))
                    .anyMatch(uri -> uri.endsWith("/orders/schema"));
        } finally {
            site.stop(0);
        }
    }

    private static HttpServer servePage() throws IOException {
        HttpServer site = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        site.createContext("/", exchange -> {
            try (exchange) {
                exchange.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(PAGE.getBytes(UTF_8));
            }
        });
        site.start();
        return site;
    }
}
