package dev.codemode.benchmarks.model;

import static java.util.stream.Collectors.toMap;

import dev.codemode.benchmarks.model.OfficeState.Kind;
import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The tasks on the memory server's knowledge graph. */
final class GraphTasks {
    private static final String KNOWS = "Knows ";

    private GraphTasks() {}

    static Task teamSkill(OfficeState state, int pass) {
        String team = teams(state).get(pass);
        List<String> skills = members(state, team)
                .flatMap(member -> observations(state, member))
                .filter(observation -> observation.startsWith(KNOWS))
                .distinct()
                .sorted()
                .toList();
        String skill = skills.get(pass % skills.size());
        return Task.question(
                "According to the knowledge graph, which members of the team %s know %s?"
                        .formatted(team, skill.substring(KNOWS.length())),
                "{\"people\": [\"<full name>\"]}",
                Map.of(
                        "people",
                        members(state, team)
                                .filter(member -> observations(state, member).anyMatch(skill::equals))
                                .toList()),
                Comparison.ANY_ORDER);
    }

    static Task teamNote(OfficeState state, int pass) {
        String team = teams(state).reversed().get(pass);
        String note = "On call in week " + (41 + pass);
        return Task.change(
                "In the knowledge graph, add the observation \"%s\" to each member of the team %s."
                        .formatted(note, team),
                members(state, team).collect(toMap(Kind.ENTITY::named, member -> {
                    ObjectNode entity =
                            state.get(Kind.ENTITY, member).asObject().deepCopy();
                    entity.withArrayProperty("observations").add(note);
                    return entity;
                })));
    }

    static Task importLeads(OfficeState state, int pass) {
        String file = state.inside("leads", Kind.FILE).get(pass);
        return Task.change(
                "Import the file %s into the knowledge graph. Each row becomes an entity of the type \"lead\", named after the person, with the two observations \"Email: <email>\" and \"City: <city>\"."
                        .formatted(file),
                state.lines(file)
                        .skip(1)
                        .map(line -> line.split(",", -1))
                        .collect(toMap(row -> Kind.ENTITY.named(row[0]), row -> lead(row[0], row[1], row[2]))));
    }

    private static JsonNode lead(String name, String email, String city) {
        return Json.object()
                .put("type", "entity")
                .put("name", name)
                .put("entityType", "lead")
                .set("observations", Json.array().add("Email: " + email).add("City: " + city));
    }

    private static List<String> teams(OfficeState state) {
        return state.all(Kind.ENTITY)
                .filter(entity -> Json.text(entity.path("entityType")).equals("team"))
                .map(entity -> Json.text(entity.path("name")))
                .toList();
    }

    private static Stream<String> members(OfficeState state, String team) {
        return state.all(Kind.RELATION)
                .filter(relation -> Json.text(relation.path("relationType")).equals("member_of")
                        && Json.text(relation.path("to")).equals(team))
                .map(relation -> Json.text(relation.path("from")));
    }

    private static Stream<String> observations(OfficeState state, String name) {
        return state.get(Kind.ENTITY, name).path("observations").valueStream().map(Json::text);
    }
}
