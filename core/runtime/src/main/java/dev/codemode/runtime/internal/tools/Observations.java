package dev.codemode.runtime.internal.tools;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import dev.codemode.typegen.Shapes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.UnaryOperator;
import tools.jackson.databind.JsonNode;

/** What runs teach about tools: the shapes of their results, and which are used together. Learned in the background. */
public final class Observations implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Observations.class.getName());

    /** After so many results a tool's shape rarely changes, and few are looked at. */
    private static final int CLOSELY_WATCHED = 20;

    private static final int SAMPLE_EVERY = 50;

    /** A large result shows as much as many small ones, and costs as much to read. */
    private static final int CHARS_PER_RESULT = 10_000;

    /** The most that may wait to be looked at. A result that would go past this is skipped. */
    private static final int BACKLOG_CHARS = 8_000_000;

    private static final int MAX_PAIRED_TOOLS = 12;

    private final Database database;
    private final Secrets secrets;
    private final ExecutorService learner = Executors.newSingleThreadExecutor(
            Thread.ofVirtual().name("observations").factory());
    private final Semaphore backlog = new Semaphore(BACKLOG_CHARS, true);
    private final Map<String, Long> resultCounts = new ConcurrentHashMap<>();

    public Observations(Database database, Secrets secrets) {
        this.database = database;
        this.secrets = secrets;
    }

    public void noteResult(NamedTool tool, String valueJson) {
        int weight = 1 + valueJson.length() / CHARS_PER_RESULT;
        long before = resultCounts.merge(tool.exactPath(), (long) weight, Long::sum) - weight;
        if (tool.tool().outputSchema() == null
                && (before < CLOSELY_WATCHED || (before / weight + 1) % SAMPLE_EVERY == 0)) {
            later(valueJson.length(), () -> learn(tool.exactPath(), Shapes.of(secrets.redact(Json.parse(valueJson)))));
        }
    }

    public void noteUsedTogether(List<NamedTool> tools) {
        List<String> paths =
                tools.stream().map(NamedTool::exactPath).limit(MAX_PAIRED_TOOLS).toList();
        if (paths.size() > 1) {
            later(
                    1,
                    () -> database.write(sql -> paths.stream()
                            .flatMapToInt(tool -> paths.stream()
                                    .filter(other -> !other.equals(tool))
                                    .mapToInt(other -> sql.update(
                                            "insert into tool_pairs values (?, ?, 1) on conflict (tool, other) do update set runs = tool_pairs.runs + 1",
                                            tool,
                                            other)))
                            .sum()));
        }
    }

    /** Gives the tools that declare no result the one that they were seen to have. */
    UnaryOperator<NamedTool> resultTypes() throws InterruptedException {
        catchUp();
        Map<String, String> schemas = new HashMap<>();
        database.read(sql -> sql.list(
                        "select tool, schema from observed_results",
                        row -> Map.entry(row.getString(1), row.getString(2))))
                .forEach(entry -> schemas.put(entry.getKey(), entry.getValue()));
        return named -> Optional.ofNullable(schemas.get(named.exactPath()))
                .filter(_ -> named.tool().outputSchema() == null)
                .map(schema -> new NamedTool(
                        named.server(), named.tool().withObservedResult(Json.parse(schema)), named.identifier()))
                .orElse(named);
    }

    /** The exact paths of the tools that runs have used with this one, the most frequent first. */
    List<String> usedWith(NamedTool tool) throws InterruptedException {
        catchUp();
        return database.read(sql -> sql.list(
                "select other from tool_pairs where tool = ? order by runs desc, other limit 10",
                row -> row.getString(1),
                tool.exactPath()));
    }

    /** Finishes what is waiting, or a command that runs one script would never learn anything. */
    @Override
    public void close() {
        learner.close();
    }

    private void learn(String tool, JsonNode seen) {
        if (!database.read(sql -> stored(sql, tool))
                .map(known -> Shapes.merge(known, seen).equals(known))
                .orElse(false)) {
            database.write(sql -> sql.update(
                    "insert into observed_results values (?, ?) on conflict (tool) do update set schema = excluded.schema",
                    tool,
                    Json.write(stored(sql, tool)
                            .map(known -> Shapes.merge(known, seen))
                            .orElse(seen))));
        }
    }

    private static Optional<JsonNode> stored(Sql sql, String tool) {
        return sql.first(
                "select schema from observed_results where tool = ?", row -> Json.parse(row.getString(1)), tool);
    }

    private void later(int chars, Runnable lesson) {
        if (!backlog.tryAcquire(chars)) {
            return;
        }
        try {
            learner.execute(() -> {
                try {
                    lesson.run();
                } catch (RuntimeException e) {
                    LOG.log(
                            WARNING,
                            "cannot learn from a result: {0}",
                            e.getClass().getSimpleName());
                } finally {
                    backlog.release(chars);
                }
            });
        } catch (RejectedExecutionException _) {
            backlog.release(chars);
        }
    }

    private void catchUp() throws InterruptedException {
        backlog.acquire(BACKLOG_CHARS);
        backlog.release(BACKLOG_CHARS);
    }
}
