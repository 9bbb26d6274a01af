package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class CatalogueTest {
    private static final String CATALOGUE = """
            {"servers": {"sky": {"tools": [{"name": "%s", "description": "Temperature and rain for the coming days"}]}}}
            """;

    @Test
    void storedListsAnswerWithoutStartingAServerAndNeverDecideACall(@TempDir Path folder) throws Exception {
        User user = new User(folder);
        Path starts = folder.resolve("starts");
        Path catalogue = Files.writeString(folder.resolve("catalogue.json"), CATALOGUE.formatted("forecast"));
        user.addServer(
                "sky",
                User.CHECKOUT.resolve("testing/fixtures/upstream.mjs"),
                Map.of("START_LOG", starts.toString()),
                "--catalogue",
                catalogue.toString(),
                "sky");

        assertThat(user.run("types").stdout()).contains("function forecast(", "declare const $results");
        assertThat(user.run("search", "--wait", "--json", "need an umbrella?")
                        .json()
                        .at("/0/path")
                        .stringValue())
                .isEqualTo("sky.forecast");
        assertThat(user.run("tools").stdout()).contains("sky.forecast", "Listed directly, these 14 tools take");
        user.agent(
                List.of(),
                User.execute("await up.echo(); help('sky')"),
                Map.of("name", "get_tool_definitions", "arguments", Map.of()));
        assertThat(Files.readAllLines(starts)).hasSize(1);

        // The server changes in a way that its entry does not show.
        var modified = Files.getLastModifiedTime(catalogue);
        Files.setLastModifiedTime(Files.writeString(catalogue, CATALOGUE.formatted("outlooks")), modified);
        assertThat(user.run("eval", "await up.echo(); sky.outlooks({days: 1})").stdout())
                .isEqualTo("{\"days\":1}\n");
        assertThat(user.run("types", "sky").stdout()).contains("function outlooks(", "@returns as observed");
        assertThat(Files.readAllLines(starts)).hasSize(2);

        user.run("tools", "--refresh");
        assertThat(Files.readAllLines(starts)).hasSize(3);
    }
}
