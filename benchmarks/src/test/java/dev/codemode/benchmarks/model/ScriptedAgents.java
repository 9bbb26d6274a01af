package dev.codemode.benchmarks.model;

import dev.codemode.benchmarks.model.MockProvider.Answer;
import dev.codemode.benchmarks.model.MockProvider.Call;
import dev.codemode.benchmarks.model.MockProvider.Request;
import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Agents that know no more than a model does: the prompt, and what the tools say. A wrong one makes one small slip. */
final class ScriptedAgents {
    /** The groups of the pattern fill {@code $1} and the like. The slip replaces a part of the script. */
    private record Solution(String pattern, String script, String part, String slip) {}

    private static final String ORDERS = """
            const users = await Promise.all("$1".split(", ").map(user_id => shop.get_user({ user_id })))
            const orders = await Promise.all(users.flatMap(u => u.orders).map(order_id => shop.get_order({ order_id })))
            """;
    private static final String FILES = """
            const names = (await filesystem.list_directory({ path: "$1" })).content.split("\\n").map(l => l.slice(7)).sort()
            const lines = async name => (await filesystem.read_text_file({ path: "$1/" + name })).content.split("\\n")
            """;
    private static final String ROWS = """
            const text = (await filesystem.read_text_file({ path: "$1" })).content
            const rows = text.trim().split("\\n").slice(1).map(line => line.split(","))
            """;
    private static final String TEAM = """
            const { entities, relations } = await memory.read_graph({})
            const members = entities.filter(e => relations.some(r => r.from === e.name && r.to === team))
            """;

    private static final List<Solution> SOLUTIONS = List.of(
            new Solution("customers (.+) taken together", ORDERS + """
                    const counts = { returned: 0 }
                    for (const o of orders) counts[o.status] = (counts[o.status] ?? 0) + 1
                    return { counts, pendingValue: orders.filter(o => o.status === "pending").reduce((s, o) => s + o.total, 0) }
                    """, "o.total, 0", "o.total, 0.01"),
            new Solution(
                    "Cancel .* customers (.+), with the reason (\".+\")",
                    ORDERS + """
                    for (const { order_id, status } of orders) {
                      if (status === "pending") await shop.cancel_order({ order_id, reason: $2 })
                    }""",
                    "if (status",
                    "if (status === 'delivered') await shop.return_order({ order_id }); if (status"),
            new Solution("customers (.+) have a total above (\\d+)", ORDERS + """
                    return { orders: orders.filter(o => o.total > $2).map(o => o.order_id).reverse() }
                    """, ".reverse()", ".slice(1)"),
            new Solution(
                    "product (\".+\") are available and cost less than (\\d+)", """
                    const { product_id } = (await shop.list_products({})).find(p => p.name === $1)
                    const { variants } = await shop.get_product({ product_id })
                    return { items: variants.filter(v => v.available && v.price < $2).map(v => v.item_id) }
                    """,
                    "v.available && ", ""),
            new Solution(
                    "top (\\d) customers in (.+?),", """
                    const customers = []
                    for (const { user_id, name } of (await shop.list_users({})).filter(u => u.city === "$2")) {
                      const { orders } = await shop.get_user({ user_id })
                      const all = await Promise.all(orders.map(order_id => shop.get_order({ order_id })))
                      customers.push({ name, value: all.filter(o => o.status === "delivered").reduce((s, o) => s + o.total, 0) })
                    }
                    return { customers: customers.sort((a, b) => b.value - a.value).slice(0, $1) }
                    """,
                    "$1)", "$1).reverse()"),
            new Solution("each log file in the folder (\\S+)", FILES + """
                    const counts = {}
                    for (const name of names) counts[name] = (await lines(name)).filter(l => /ERROR/.test(l)).length
                    return counts""", "/ERROR/", "/ERROR|WARN/"),
            new Solution("each region in the file (\\S+),", ROWS + """
                    const sums = {}
                    for (const [, region, , units, price] of rows) sums[region] = (sums[region] ?? 0) + units * price
                    return sums""", "slice(1)", "slice(2)"),
            new Solution(
                    "files in the folder (\\S+) to the folder (\\S+),",
                    FILES + """
                    for (const name of names.filter(n => n.endsWith(".tmp"))) {
                      await filesystem.move_file({ source: "$1/" + name, destination: "$2/" + name })
                    }""",
                    "n.endsWith(\".tmp\")",
                    "!n.endsWith('.pdf')"),
            new Solution(
                    "folder (\\S+) into the new file (\\S+)\\.", FILES + """
                    const todos = (await Promise.all(names.map(lines))).flat().filter(l => l.includes("TODO"))
                    await filesystem.write_file({ path: "$2", content: todos.join("\\n") + "\\n" })
                    """, "todos.join", "[...new Set(todos)].join"),
            new Solution(
                    "members of the team (\\w+) know (\\w+)",
                    "const team = '$1'\n" + TEAM + """
                    return { people: members.filter(m => m.observations.includes("Knows $2")).map(m => m.name) }
                    """,
                    "members.filter(m",
                    "entities.filter(m"),
            new Solution(
                    "observation (\".+\") to each member of the team (\\w+)",
                    "const team = '$2'\n" + TEAM + """
                    await memory.add_observations({ observations: members.map(m => ({ entityName: m.name, contents: [$1] })) })
                    """,
                    "members.map",
                    "members.slice(1).map"),
            new Solution("Import the file (\\S+)", ROWS + """
                    await memory.create_entities({ entities: rows.map(([name, email, city]) =>
                      ({ name, entityType: "lead", observations: ["City: " + city, "Email: " + email] })) })
                    """, "\"lead\"", "'person'"));

    private ScriptedAgents() {}

    /** Does any job with one script. */
    static Answer inCodeMode(Request request, boolean isRight) {
        if (!request.results().isEmpty()) {
            return report(Json.parse(request.results().getLast()).path("result"));
        }
        return Answer.call("execute_code", Map.of("code", scriptFor(request.prompt(), isRight)));
    }

    static String scriptFor(String prompt, boolean isRight) {
        for (Solution solution : SOLUTIONS) {
            Matcher values = Pattern.compile(solution.pattern()).matcher(prompt);
            if (values.find()) {
                String script =
                        isRight ? solution.script() : solution.script().replace(solution.part(), solution.slip());
                for (int group = 1; group <= values.groupCount(); group++) {
                    script = script.replace("$" + group, values.group(group));
                }
                return script;
            }
        }
        throw new IllegalArgumentException("no solution for " + prompt);
    }

    /** Does log-errors and archive-tmp in three rounds. The wrong agent leaves out a file. */
    static Answer directly(Request request, boolean isRight) {
        List<String> folders = Pattern.compile("the folder ([\\w/]+)")
                .matcher(request.prompt())
                .results()
                .map(found -> found.group(1))
                .toList();
        List<String> results = request.results();
        if (results.isEmpty()) {
            return Answer.call("filesystem_list_directory", Map.of("path", folders.getFirst()));
        }
        List<String> names = results.getFirst()
                .lines()
                .map(line -> line.substring("[FILE] ".length()))
                .filter(name -> name.endsWith(".log") || name.endsWith(".tmp"))
                .skip(isRight ? 0 : 1)
                .toList();
        if (results.size() == 1) {
            return new Answer(
                    "", names.stream().map(name -> callFor(name, folders)).toList());
        }
        var counts = Json.object();
        for (int i = 0; i < names.size(); i++) {
            counts.put(
                    names.get(i),
                    results.get(i + 1)
                            .lines()
                            .filter(line -> line.contains("ERROR"))
                            .count());
        }
        return folders.size() == 1 ? report(counts) : Answer.say("All are moved.");
    }

    static Answer report(JsonNode result) {
        return Answer.say("Here it is, as {asked}:\n```json\n" + result.toPrettyString() + "\n```\nAnything else?");
    }

    private static Call callFor(String name, List<String> folders) {
        String path = folders.getFirst() + "/" + name;
        return folders.size() == 1
                ? new Call("filesystem_read_text_file", Map.of("path", path))
                : new Call(
                        "filesystem_move_file", Map.of("source", path, "destination", folders.getLast() + "/" + name));
    }
}
