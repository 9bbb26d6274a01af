package dev.codemode.runtime.internal.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.store.Database;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToolListsTest {
    private static final String TOOLS = """
            [{"name": "add", "annotations": {"readOnlyHint": false, "idempotentHint": false, "destructiveHint": false}},
             {"name": "get", "annotations": {"readOnlyHint": true, "idempotentHint": false, "destructiveHint": false}}]""";

    private static final ToolSource SOURCE = new ToolSource() {
        @Override
        public String name() {
            return "s";
        }

        @Override
        public String fingerprint() {
            return "f";
        }

        @Override
        public CompletableFuture<Listing> listing() {
            throw new AssertionError("a stored list needs no server");
        }

        @Override
        public ToolResult call(ToolCall call) {
            throw new AssertionError("a stored list needs no server");
        }

        @Override
        public void close() {}
    };

    @Test
    void aFalseHintIsBelievedOnlyInAListThatHasHintsAsTheServerGaveThem(@TempDir Path folder) {
        try (Database database = Database.scratch(folder)) {
            ToolLists lists = new ToolLists(database, new Secrets(), InstantSource.fixed(Instant.EPOCH));
            List<Tool> tools =
                    Json.parse(TOOLS).valueStream().map(Tool::fromMcp).toList();
            lists.save(SOURCE, new ToolSource.Listing("", tools));
            assertThat(lists.load(SOURCE).orElseThrow().tools()).isEqualTo(tools);

            database.change(sql -> sql.update("update tool_lists set json = ?", "{\"tools\": " + TOOLS + "}"));
            List<Tool> old = lists.load(SOURCE).orElseThrow().tools();
            assertThat(old).map(Tool::isRisky).containsExactly(true, false);
            assertThat(old).map(Tool::isMarked).containsExactly(false, true);
        }
    }
}
