package dev.codemode.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.Syntax;
import dev.codemode.store.Row;
import dev.codemode.store.Sql;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * What is known about a snippet's text, from parsing it and from running it.
 *
 * @param problem why it does not parse, or empty
 */
public record Facts(
        String problem,
        boolean isTypeScript,
        List<String> callees,
        List<Dependency> dependencies,
        Optional<JsonNode> resultSchema,
        int failuresInARow,
        String lastFailure) {

    public static Facts of(Syntax syntax) {
        return new Facts("", syntax.isTypeScript(), syntax.callees(), List.of(), Optional.empty(), 0, "");
    }

    public static Facts broken(String problem) {
        return new Facts(problem, false, List.of(), List.of(), Optional.empty(), 0, "");
    }

    public Facts withDependencies(List<Dependency> dependencies) {
        return new Facts(problem, isTypeScript, callees, dependencies, resultSchema, failuresInARow, lastFailure);
    }

    public Facts afterSuccess(Optional<JsonNode> resultSchema) {
        return new Facts(problem, isTypeScript, callees, dependencies, resultSchema, 0, "");
    }

    public Facts afterFailure(String message) {
        return new Facts(problem, isTypeScript, callees, dependencies, resultSchema, failuresInARow + 1, message);
    }

    Facts withoutFailures() {
        return afterSuccess(resultSchema);
    }

    static Facts read(Row row) throws SQLException {
        return new Facts(
                row.getString("problem"),
                row.getBoolean("typescript"),
                Json.parse(row.getString("callees"))
                        .valueStream()
                        .map(Json::text)
                        .toList(),
                Json.parse(row.getString("dependencies"))
                        .valueStream()
                        .map(Dependency::fromJson)
                        .toList(),
                Optional.of(row.getString("result_schema"))
                        .filter(json -> !json.isEmpty())
                        .map(Json::parse),
                row.getInt("failures_in_a_row"),
                row.getString("last_failure"));
    }

    void write(Sql sql, String digest) {
        sql.queue("delete from snippet_facts where digest = ?", digest);
        sql.queue(
                "insert into snippet_facts values (?, ?, ?, ?, ?, ?, ?, ?)",
                digest,
                problem,
                isTypeScript,
                Json.write(callees),
                Json.write(dependencies.stream().map(Dependency::toJson).toList()),
                resultSchema.map(Json::write).orElse(""),
                failuresInARow,
                lastFailure);
    }
}
