package dev.codemode.catalog.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.internal.SearchHints;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ObjectNode;

/** With the real model, on a small API whose operations are much alike. The queries are model-labelled. */
class RankingTest {
    private static final String DETAILS = "If issues are disabled in the repository, the API returns an error. "
            + "This endpoint triggers notifications, and is subject to rate limits. ".repeat(10);

    private static final List<NamedTool> TOOLS = List.of(
            tool("issues/create", "Create an issue\nAny user with access can create an issue. " + DETAILS),
            tool("issues/create-comment", "Create an issue comment\nCreates a comment on an issue."),
            tool("issues/create-type", "Create issue type\nCreates an issue type for issues."),
            tool("create_an_issue", "Deprecated. The old way\nUse another."),
            tool("issues/list", "List issues\nOpen issues come first."),
            tool("issues/lock", "Lock an issue"),
            tool("pulls/create", "Create a pull request"),
            tool("pulls/merge", "Merge a pull request"),
            tool("PostRefunds", "<p>Returns the money of a <a href=\"/docs/zebra\">charge</a>.</p>"),
            tool("GetCharges", "<p>Lists your charges.</p> See [this](https://example.com/zebra)."),
            tool("a", "The\nIt is."));

    private static final ToolSearch SEARCH = new ToolSearch(new VectorStore() {
        @Override
        public Map<String, float[]> load(Collection<String> hashes) {
            return Map.of();
        }

        @Override
        public void save(Map<String, float[]> vectors) {}
    });

    @BeforeAll
    static void computeVectors() throws InterruptedException {
        assertThat(SEARCH.awaitVectors(TOOLS, (_, _) -> {})).isTrue();
    }

    @AfterAll
    static void close() {
        SEARCH.close();
    }

    @Test
    void aToolsOwnNameOrSummaryRanksItFirstWithAndWithoutTheModel() {
        for (NamedTool tool : TOOLS) {
            String summary = tool.tool().description().lines().findFirst().orElseThrow();
            for (String query :
                    List.of(tool.tool().name(), tool.path(), summary, summary.replace("Deprecated. ", ""))) {
                assertThat(SEARCH.search(TOOLS, query, 1)).as(query).containsExactly(tool);
                assertThat(ToolSearch.byWords(TOOLS, query, 1)).as(query).containsExactly(tool);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "open a bug, issues/create",
        "show open bugs, issues/list",
        "could you please make a PR, pulls/create",
        "refund a charge, PostRefunds"
    })
    void everydayWordsFindTheFormalOnes(String query, String best) {
        assertThat(names(SEARCH.search(TOOLS, query, 1))).containsExactly(best);
    }

    @Test
    void eachStepOfATaskGetsItsTool() {
        assertThat(names(SEARCH.search(TOOLS, "list the issues, lock them and refund the charge", 3)))
                .containsExactly("issues/list", "issues/lock", "PostRefunds");
    }

    @ParameterizedTest
    @ValueSource(strings = {"asdfghjkl", "blorf the gnarp", "???", "8347592", "what is it"})
    void nonsenseGetsNoHits(String query) {
        assertThat(SEARCH.search(TOOLS, query, 5)).isEmpty();
    }

    @Test
    void markupIsNotSearched() {
        assertThat(ToolSearch.byWords(TOOLS, "zebra href", 5)).isEmpty();
    }

    @Test
    void whatAServerSaysOfItselfTellsLikeToolsApart() {
        List<NamedTool> tools = List.of(tool("one", "search", "Search"), tool("two", "search", "Search"));
        SearchHints hints = new SearchHints(
                Map.of(
                        tools.get(0).server(),
                        "Recipes for cooking",
                        tools.get(1).server(),
                        "Flights and hotels"),
                Map.of());
        assertThat(SEARCH.search(tools, "search for a holiday", 1, hints)).containsExactly(tools.get(1));
        assertThat(SEARCH.search(tools, "search for a dinner", 1, hints)).containsExactly(tools.get(0));
    }

    @Test
    void schemasAreNeverWalkedAndHitsAreFromTheListThatWasGiven() {
        for (int listing = 0; listing < 2; listing++) {
            ObjectNode endless = Json.object();
            endless.set("$defs", endless);
            NamedTool tool = new NamedTool(
                    new ServerName("s", "s"), new Tool("ping", "", endless, null, Tool.Traits.UNMARKED), "ping");
            assertThat(SEARCH.search(List.of(tool), "ping", 1).getFirst()).isSameAs(tool);
        }
    }

    private static List<String> names(List<NamedTool> tools) {
        return tools.stream().map(tool -> tool.tool().name()).toList();
    }

    private static NamedTool tool(String name, String description) {
        return tool("api", name, description);
    }

    private static NamedTool tool(String server, String name, String description) {
        return new NamedTool(
                new ServerName(server, server),
                new Tool(name, description, Json.object(), null, Tool.Traits.UNMARKED),
                name.replaceAll("\\W", "_"));
    }
}
