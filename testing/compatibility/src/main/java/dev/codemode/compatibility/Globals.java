package dev.codemode.compatibility;

import java.io.IOException;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** What a script finds in its scope, as lines such as {@code retry function} and {@code console.log function}. */
record Globals(Server server) implements Surface {
    /** Globals are supplied on first use, so they cannot be listed. The engine's own are, and are not looked into. */
    private static final String FIND = """
            const own = Object.getOwnPropertyNames(globalThis)
            const ofEveryFunction = /^\\w+\\.(name|length|prototype|prototype\\.constructor)$/
            const members = (path, value) => Object.getOwnPropertyNames(value ?? {}).map(name => `${path}.${name}`)
            const supplied = arg.filter(name => !own.includes(name) && !(name in {}) && name in globalThis)
            return [...own, ...supplied.flatMap(name => {
              const value = globalThis[name]
              const paths = typeof value === "function" ? members(`${name}.prototype`, value.prototype) : []
              return [name, ...members(name, value), ...paths].filter(path => !ofEveryFunction.test(path))
            })].sort()
            """;

    /** A getter on a prototype may throw when it is read there, so its type is left open. */
    private static final String DESCRIBE = """
            return arg.map(path => {
              const names = path.split(".")
              const last = names.pop()
              const holder = names.reduce((value, name) => value?.[name], globalThis)
              if (!(last in Object(holder))) return `${path} is missing`
              return names.includes("prototype") ? `${path} member` : `${path} ${typeof holder[last]}`
            })
            """;

    @Override
    public String name() {
        return "globals";
    }

    @Override
    public List<String> extract(JarStrings strings, List<String> given) throws IOException, InterruptedException {
        return run(DESCRIBE, run(FIND, strings.find("[A-Za-z$][\\w$]*")));
    }

    @Override
    public List<String> missing(List<String> lines) throws IOException, InterruptedException {
        List<String> found = run(
                DESCRIBE,
                lines.stream().map(line -> line.substring(0, line.indexOf(' '))).toList());
        return lines.stream().filter(line -> !found.contains(line)).toList();
    }

    private List<String> run(String code, List<String> argument) throws IOException, InterruptedException {
        JsonNode reply = server.run(Json.object().put("code", code).putPOJO("arg", argument));
        if (!reply.path("result").isArray()) {
            throw new IOException("the script failed: " + reply);
        }
        return reply.path("result").valueStream().map(JsonNode::stringValue).toList();
    }
}
