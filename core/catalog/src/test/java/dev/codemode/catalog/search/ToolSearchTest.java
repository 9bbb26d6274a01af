package dev.codemode.catalog.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolSource;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolSearchTest {
    private static final List<NamedTool> TOOLS = Server.of(
                    new ServerName("s", "s"),
                    new ToolSource.Listing(
                            "", Json.parse("""
            [{"name": "createIssue", "description": "Open a ticket on GitHub"},
             {"name": "list_issues", "description": "List issues, with or without an issue filter"},
             {"name": "forecast", "description": "Temperature and rain for the coming days"},
             {"name": "trains", "description": "查询火车票余票信息"},
             {"name": "resize", "inputSchema": {"properties": {"width": {"description": "In pixels"}}}}]
            """).valueStream().map(Tool::fromMcp).toList()))
            .tools();

    private static final class MemoryStore implements VectorStore {
        final Map<String, float[]> vectors = new HashMap<>();

        @Override
        public Map<String, float[]> load(Collection<String> hashes) {
            return new HashMap<>(vectors);
        }

        @Override
        public void save(Map<String, float[]> more) {
            vectors.putAll(more);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "creating issues, createIssue",
        "github, createIssue",
        "list_issues, list_issues",
        "火车票, trains",
        "pixel, resize"
    })
    void wordsAreFoundInNamesDescriptionsAndParameters(String query, String best) {
        assertThat(ToolSearch.byWords(TOOLS, query, 1))
                .extracting(NamedTool::identifier)
                .containsExactly(best);
    }

    @Test
    @Tag("slow")
    void meaningFindsWhatWordsCannotAndIsComputedOnce() throws InterruptedException {
        String query = "do I need an umbrella tomorrow";
        MemoryStore store = new MemoryStore();
        assertThat(ToolSearch.byWords(TOOLS, query, 1)).isEmpty();
        try (ToolSearch search = new ToolSearch(store)) {
            assertThat(search.awaitVectors(TOOLS, (_, _) -> {})).isTrue();
        }

        List<Integer> progress = new ArrayList<>();
        try (ToolSearch search = new ToolSearch(store)) {
            search.awaitVectors(TOOLS, (done, _) -> progress.add(done));
            assertThat(search.search(TOOLS, query, 1))
                    .extracting(NamedTool::identifier)
                    .containsExactly("forecast");
        }
        assertThat(progress).isEmpty();
    }

    @Test
    void wordsStillAnswerWithoutTheModel() {
        ToolSearch search = new ToolSearch(new MemoryStore());
        search.close();
        assertThat(search.search(TOOLS, "rain", 5))
                .extracting(NamedTool::identifier)
                .containsExactly("forecast");
    }

    @Test
    void textIsSplitAsTheModelWasTrained() throws IOException {
        try (InputStream json = getClass().getResourceAsStream("/" + SentenceModel.NAME + "-tokenizer.json")) {
            WordPieces pieces = new WordPieces(json.readAllBytes());
            assertThat(pieces.encode("Héllo, embeddings!"))
                    .containsExactly(101, 7592, 1010, 7861, 8270, 4667, 2015, 999, 102);
            assertThat(pieces.encode("word ".repeat(500))).hasSize(128);
        }
    }
}
