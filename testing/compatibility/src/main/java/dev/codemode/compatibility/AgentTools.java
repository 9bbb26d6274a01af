package dev.codemode.compatibility;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * The MCP tools, as lines such as {@code invoke}, {@code invoke.calls array} and {@code invoke.calls[].tool string}. A
 * line such as {@code invoke.calls[] requires server tool} is kept to by any schema that requires no more.
 */
record AgentTools(Server server) implements Surface {
    private static final String REQUIRES = " requires";
    private static final String INITIALIZE = """
            {"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {
              "protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": {"name": "guard", "version": "1"}}}
            """;
    private static final String LIST = """
            {"jsonrpc": "2.0", "id": 2, "method": "tools/list"}
            """;

    private static final String ECHO = """
            {"jsonrpc": "2.0", "id": 3, "method": "tools/call", "params": {
              "name": "execute_code", "arguments": {"code": "return [arg]"}}}
            """;

    @Override
    public String name() {
        return "tools";
    }

    @Override
    public List<String> extract(JarStrings strings, List<String> given) throws IOException, InterruptedException {
        return listed();
    }

    @Override
    public List<String> missing(List<String> lines) throws IOException, InterruptedException {
        List<String> listed = listed();
        if (takesAnyArgument()) {
            listed.add("execute_code.arg any");
        }
        return lines.stream()
                .filter(line -> listed.stream().noneMatch(current -> keepsTo(current, line)))
                .toList();
    }

    private static boolean keepsTo(String current, String released) {
        return (current.contains(REQUIRES) && released.contains(REQUIRES))
                ? List.of(released.split(" ", -1)).containsAll(List.of(current.split(" ", -1)))
                : current.equals(released);
    }

    /** The schema names one type, for the sake of clients that would send a string, so only calls can show this. */
    private boolean takesAnyArgument() throws IOException, InterruptedException {
        Map<String, String> session = openSession();
        for (JsonNode value : Json.parse("[{\"a\": 1}, [1], \"[1]\", 1.5, true, null]")) {
            JsonNode call = Json.parse(ECHO);
            call.withObject("/params/arguments").set("arg", value);
            JsonNode reply = Json.parse(server.post("/mcp", call, session)
                    .at("/result/content/0/text")
                    .asString("{}"));
            if (!reply.at("/result/0").equals(value)) {
                return false;
            }
        }
        return true;
    }

    /** Returns the headers of a request in it. */
    private Map<String, String> openSession() throws IOException, InterruptedException {
        HttpResponse<String> greeting = server.send("POST", "/mcp", INITIALIZE, Map.of("Accept", "application/json"));
        String session = greeting.headers()
                .firstValue("Mcp-Session-Id")
                .orElseThrow(() -> new IOException("no session: " + greeting.body()));
        return Map.of("Accept", "application/json", "Mcp-Session-Id", session);
    }

    private List<String> listed() throws IOException, InterruptedException {
        List<String> lines = new ArrayList<>();
        for (JsonNode tool :
                server.post("/mcp", Json.parse(LIST), openSession()).at("/result/tools")) {
            lines.add(tool.path("name").stringValue());
            describe(tool.path("name").stringValue(), tool.path("inputSchema"), lines);
        }
        return lines;
    }

    private static void describe(String path, JsonNode schema, List<String> lines) {
        if (schema.has("properties")) {
            StringBuilder requires = new StringBuilder(path + REQUIRES);
            schema.path("required").forEach(name -> requires.append(' ').append(name.stringValue()));
            lines.add(requires.toString());
        }
        schema.path("properties").forEachEntry((name, property) -> {
            lines.add(path + "." + name + " "
                    + property.path("type").stringValueOpt().orElse("any"));
            describe(path + "." + name, property, lines);
        });
        if (schema.has("items")) {
            describe(path + "[]", schema.path("items"), lines);
        }
    }
}
