package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.Settings;
import dev.codemode.store.Database;
import dev.codemode.typegen.LearnedTypes;
import dev.codemode.typegen.Shapes;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import tools.jackson.databind.JsonNode;

/**
 * What runs teach about tools: the shapes of their results, and which are used together. This is one user's way to it.
 */
public final class Observations {
    /** After so many results a tool's shape and values rarely change, and few are looked at. */
    private static final int CLOSELY_WATCHED = 50;

    private static final int SAMPLE_EVERY = 50;

    /** A large result shows as much as many small ones, and costs as much to read. */
    private static final int CHARS_PER_RESULT = 10_000;

    private static final int MAX_PAIRED_TOOLS = 12;

    /** The witness of what the local user has seen. It is no user of a team, so it does not count as one. */
    private static final String LOCAL = "";

    private static final int WITNESS_CHARS = 12;

    private final Learner.Lane learner;
    private final StoredShapes shapes;
    private final Tally<List<String>> pairs;
    private final Database database;
    private final Secrets secrets;
    private final ToolDirectory directory;
    private final boolean keepsValues;

    private final String witness;
    private final Map<String, Long> resultCounts = new ConcurrentHashMap<>();

    /** @param directory has the tools that the user may see */
    public Observations(
            Learner.Lane learner,
            Database database,
            Secrets secrets,
            ToolDirectory directory,
            Settings settings,
            Identity user) {
        this.learner = learner;
        this.shapes = new StoredShapes(database, user.name());
        this.pairs = new Tally<>(learner, this::storePairs);
        this.database = database;
        this.secrets = secrets;
        this.directory = directory;
        this.keepsValues = settings.observedValues();

        this.witness = user.isLocal() ? LOCAL : Json.digest(user.name()).substring(0, WITNESS_CHARS);
    }

    public void noteResult(NamedTool tool, String valueJson) {
        int weight = 1 + valueJson.length() / CHARS_PER_RESULT;
        long before = resultCounts.merge(tool.exactPath(), (long) weight, Long::sum) - weight;
        if (tool.tool().outputSchema() == null
                && (before < CLOSELY_WATCHED || (before / weight + 1) % SAMPLE_EVERY == 0)) {
            var _ = learner.later(valueJson.length(), () -> learn(tool, secrets.redact(Json.parse(valueJson))));
        }
    }

    public void noteUsedTogether(List<NamedTool> tools) {
        List<String> paths =
                tools.stream().map(NamedTool::exactPath).limit(MAX_PAIRED_TOOLS).toList();
        if (paths.size() > 1) {
            pairs.add(paths.stream()
                    .flatMap(tool ->
                            paths.stream().filter(other -> !other.equals(tool)).map(other -> List.of(tool, other)))
                    .toList());
        }
    }

    /** Gives the tools that declare no result the one that they were seen to have. */
    UnaryOperator<NamedTool> resultTypes() throws InterruptedException {
        learner.catchUp();
        Map<String, String> schemas = shapes.all();
        Map<ServerName, LearnedTypes> byServer = new HashMap<>();
        return named -> {
            if (named.tool().outputSchema() != null || !schemas.containsKey(named.exactPath())) {
                return named;
            }
            return byServer.computeIfAbsent(named.server(), server -> learnedTypes(toolsOf(server), schemas))
                    .schemaOf(named.tool().name())
                    // The server's list may have been dropped or renewed since this tool was taken from it.
                    .or(() -> learnedTypes(List.of(named), schemas)
                            .schemaOf(named.tool().name()))
                    .map(schema ->
                            new NamedTool(named.server(), named.tool().withObservedResult(schema), named.identifier()))
                    .orElse(named);
        };
    }

    /** The exact paths of the tools that runs have used with this one, the most frequent first. */
    List<String> usedWith(NamedTool tool) throws InterruptedException {
        learner.catchUp();
        return database.peek(sql -> sql.list(
                "select other from tool_pairs where tool = ? order by runs desc, other limit 10",
                row -> row.getString(1),
                tool.exactPath()));
    }

    /** What a denied tool returned has no part in the types of the others. */
    private List<NamedTool> toolsOf(ServerName server) {
        return directory
                .lastSeen(server)
                .map(directory::withoutDenied)
                .map(Server::tools)
                .orElse(List.of());
    }

    private LearnedTypes learnedTypes(List<NamedTool> tools, Map<String, String> schemas) {
        Map<String, JsonNode> shapes = new LinkedHashMap<>();
        for (NamedTool named : tools) {
            String schema = schemas.get(named.exactPath());
            if (schema != null && named.tool().outputSchema() == null) {
                shapes.put(named.tool().name(), Json.parse(schema));
            }
        }
        return new LearnedTypes(shapes, this::mayShow);
    }

    private boolean mayShow(String value, List<String> witnesses) {
        boolean isCommon = witnesses.stream().filter(who -> !who.equals(LOCAL)).count() > 1;
        return keepsValues && !secrets.occursIn(value) && (isCommon || witnesses.contains(witness));
    }

    private void learn(NamedTool named, JsonNode result) {
        String tool = named.exactPath();
        JsonNode seen = keepsValues ? Shapes.withValues(tool, result, witness) : Shapes.of(result);
        shapes.learn(
                tool,
                stored -> stored.map(known -> Shapes.merge(keepsValues ? known : Shapes.withoutValues(known), seen))
                        .orElse(seen),
                !directory.isPersonal(named.server()));
    }

    /** In one order, so that no two transactions wait for each other's rows. */
    private void storePairs(Map<List<String>, Integer> counts) {
        database.send(sql -> counts.keySet().stream()
                .sorted(Comparator.comparing(List::toString))
                .forEach(pair -> sql.queue(
                        "insert into tool_pairs values (?, ?, ?) on conflict (tool, other) do update set runs = tool_pairs.runs + excluded.runs",
                        pair.getFirst(),
                        pair.getLast(),
                        counts.get(pair))));
    }
}
