package dev.codemode.runtime.internal.journal.reports;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.Approvals;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.journal.RunState;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.store.Database;
import dev.codemode.store.Row;
import dev.codemode.store.Sql;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Gatherers;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Finds runs, and says of each in brief what it was for and how it stands. A user has their own, and an admin all. */
public record RunList(Database database, Secrets secrets, Identity user) {
    private static final int TITLE_CHARS = 120;
    private static final Pattern HEADER_LINE = Pattern.compile("(?m)^[ \\t]*//[ \\t]*@(\\w+):?(.+)");

    private static final String SELECT = """
            select id, family, owner, session, intent, dry_run, state, error_code, error_message, error_line,
                result_index, started_at, ended_at, substr(code, 1, 1000) as opening,
                case when %s then 1 else 0 end as waiting,
                (select id from runs later where later.family = runs.family and later.sequence > runs.sequence
                    order by later.sequence limit 1) as next_run,
                (select count(*) from calls where run = runs.id and calls.state <> 'CHECKED') as call_count
            from runs where
            """.formatted(Approvals.IS_WAITING);

    /** Newest first. */
    public JsonNode find(RunSearch search, int limit) {
        return secrets.redact(database.<JsonNode>read(sql -> {
            RunSearch.Condition condition = search.condition(sql, user);
            // The page is chosen first, so that no database works out the columns of the rows that it then leaves out.
            String page = "sequence in (select sequence from runs where %s order by sequence desc limit %d)"
                    .formatted(condition.text(), search.dependsOnLocks() ? Integer.MAX_VALUE : limit);
            return Json.array()
                    .addAll(select(
                                    sql,
                                    page + " order by sequence desc",
                                    condition.values().toArray())
                            .stream()
                            .filter(run -> !search.dependsOnLocks()
                                    || Json.text(run.path("state")).equals(search.state()))
                            .limit(limit)
                            .toList());
        }));
    }

    public JsonNode summary(String run) {
        return secrets.redact(
                database
                        .read(sql -> select(sql, "id = ? and (? = 1 or owner = ?)", run, user.isAdmin(), user.name()))
                        .stream()
                        .findFirst()
                        .orElseThrow(() -> Journal.noSuchRun(run)));
    }

    public long countWaiting() {
        return database.peek(sql -> sql.number(
                "select count(*) from runs where (? = 1 or owner = ?) and " + Approvals.IS_WAITING,
                user.isAdmin(),
                user.name()));
    }

    /** The run and the others of its chain, oldest first. None if the user may not see them. */
    List<ObjectNode> chainOf(Sql sql, String run) {
        return select(
                sql,
                "family = (select family from runs where id = ?) and (? = 1 or owner = ?) order by sequence",
                run,
                user.isAdmin(),
                user.name());
    }

    static String lowerCase(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    static String time(long epochMillis) {
        return Instant.ofEpochMilli(epochMillis).toString();
    }

    private List<ObjectNode> select(Sql sql, String condition, Object... values) {
        List<ObjectNode> runs = sql.list(SELECT + condition, this::describe, values);
        runs.stream().gather(Gatherers.windowFixed(500)).forEach(some -> addWhatTheyUsed(sql, some));
        return runs;
    }

    private ObjectNode describe(Row row) throws SQLException {
        String id = row.getString("id");
        RunState state = RunState.valueOf(row.getString("state"));
        boolean isInterrupted = state == RunState.RUNNING
                && (row.has("next_run") || !database.locks().isHeld(row.getString("family")));
        ObjectNode run = Json.object()
                .put("run", id)
                .put("state", isInterrupted ? "interrupted" : lowerCase(state.name()))
                .put("startedAt", time(row.getLong("started_at")))
                .put("session", row.getString("session"))
                .put("resumes", row.getString("family").equals(id) ? "" : row.getString("family"))
                .put("resumedAs", row.has("next_run") ? row.getString("next_run") : "")
                .put("user", row.getString("owner"))
                .put("intent", row.getString("intent"))
                .put(
                        "title",
                        row.getString("intent").isEmpty() ? titleOf(row.getString("opening")) : row.getString("intent"))
                .put("calls", row.getInt("call_count"))
                .removeIf(Json.string("")::equals);
        if (row.has("ended_at")) {
            run.put("durationMs", row.getLong("ended_at") - row.getLong("started_at"));
        }
        if (row.getBoolean("dry_run")) {
            run.put("dryRun", true);
        }
        if (row.getBoolean("waiting")) {
            run.put("waiting", true);
        }
        if (row.has("result_index")) {
            run.put("index", row.getInt("result_index"));
        }
        if (!row.getString("error_code").isEmpty()) {
            ObjectNode error = run.putObject("error")
                    .put("code", row.getString("error_code"))
                    .put("message", row.getString("error_message"));
            if (row.getInt("error_line") > 0) {
                error.put("line", row.getInt("error_line"));
            }
        }
        return run;
    }

    /** For a run that has no intent: what its header says, or else how its code begins. */
    private String titleOf(String opening) {
        String code = secrets.redact(secrets.unseal(opening));
        String title = headerField("description", code)
                .or(() -> headerField("name", code))
                .orElse(code);
        return Text.start(title.strip().replaceAll("\\s+", " "), TITLE_CHARS);
    }

    /** The text may end in the middle of a header, which a real parser would refuse. */
    private static Optional<String> headerField(String name, String opening) {
        return HEADER_LINE
                .matcher(opening)
                .results()
                .filter(line -> line.group(1).equals(name))
                .map(line -> line.group(2).strip())
                .findFirst();
    }

    private static void addWhatTheyUsed(Sql sql, List<ObjectNode> runs) {
        Map<String, ObjectNode> byId = new HashMap<>();
        runs.forEach(run -> byId.put(Json.text(run.path("run")), run));
        Object[] ids = byId.keySet().toArray();
        String among = "run in (?" + ", ?".repeat(ids.length - 1) + ")";
        Function<String, ObjectNode> runOf = id -> Objects.requireNonNull(byId.get(id));
        sql.list(
                "select run, tool, count(*) from calls where state <> 'CHECKED' and " + among
                        + " group by run, tool order by min(number)",
                row -> runOf.apply(row.getString(1)).withObjectProperty("tools").put(row.getString(2), row.getInt(3)),
                ids);
        sql.list(
                "select run, key, substr(source, 1, 1000) from run_snippets where " + among + " order by key",
                row -> runOf.apply(row.getString(1))
                        .withArrayProperty("snippets")
                        .add(headerField("name", row.getString(3)).orElse(row.getString(2))),
                ids);
        sql.list(
                "select run, decision, decided_by, decided_at from approval_requests where " + among
                        + " order by number",
                row -> withDecision(runOf.apply(row.getString("run")), row),
                ids);
    }

    /** A run's last request is the one that it stopped with. */
    private static ObjectNode withDecision(ObjectNode run, Row request) throws SQLException {
        run.remove(List.of("decision", "decidedBy", "decidedAt"));
        if (!request.getString("decision").isEmpty()) {
            run.put("decision", lowerCase(request.getString("decision")));
        }
        if (request.has("decided_at")) {
            String person = request.getString("decided_by");
            run.put("decidedBy", person.isEmpty() ? "local" : person)
                    .put("decidedAt", time(request.getLong("decided_at")));
        }
        return run;
    }
}
