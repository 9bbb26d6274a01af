package dev.codemode.benchmarks;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.catalog.search.VectorStore;
import dev.codemode.typegen.Declarations;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Declaring and searching made-up tools. */
@State(Scope.Benchmark)
public class CatalogueBenchmark {
    private static final List<String> VERBS = List.of("list", "create", "update", "delete", "search");
    private static final List<String> NOUNS =
            List.of("issue", "invoice", "message", "file", "customer", "event", "branch");

    @Param({"200", "2000"})
    public int tools;

    private final ToolSearch search = new ToolSearch(new VectorStore() {
        @Override
        public Map<String, float[]> load(Collection<String> hashes) {
            return Map.of();
        }

        @Override
        public void save(Map<String, float[]> computed) {}
    });
    private Server server = serverOf(0);

    @Setup
    public void makeTools() throws InterruptedException {
        server = serverOf(tools);
        if (!search.awaitVectors(server.tools(), (_, _) -> {})) {
            throw new IllegalStateException("the search model does not load");
        }
    }

    @TearDown
    public void close() {
        search.close();
    }

    @Benchmark
    public String typegen() {
        return Declarations.of(server);
    }

    @Benchmark
    public List<NamedTool> search() throws InterruptedException {
        return search.search(server.tools(), "find unpaid bills of a client", 10);
    }

    private static Server serverOf(int count) {
        return Server.of(
                new ServerName("up", "up"),
                new ToolSource.Listing(
                        "",
                        IntStream.range(0, count)
                                .mapToObj(CatalogueBenchmark::tool)
                                .toList()));
    }

    private static Tool tool(int number) {
        return Tool.fromMcp(
                Json.parse("""
                {"name": "%1$s_%2$s_%3$d", "description": "Use this to %1$s a %2$s in workspace %3$d", "inputSchema": {"type": "object",
                 "required": ["id"], "properties": {"id": {"type": "string", "description": "The %2$s's id"},
                 "state": {"enum": ["open", "closed"]}, "limit": {"type": "integer", "maximum": %3$d},
                 "filter": {"type": "object", "properties": {"labels": {"type": "array", "items": {"type": "string"}}}}}}}
                """.formatted(VERBS.get(number % VERBS.size()), NOUNS.get(number % NOUNS.size()), number)));
    }
}
