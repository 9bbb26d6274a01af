package dev.codemode.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Environment variables, each with a command whose output shows that it was heeded, as lines such as {@code
 * CODEMODE_CACHE= | --version | cache: off}. In a line, {@code SHOP} is the address of the {@link Shop}, which tells a client what token it sent.
 */
record Variables(Launcher launcher, Shop shop) implements Surface {
    /** One gateway sets this for the next, and no user does. */
    private static final String PRIVATE = "CODEMODE_ANCESTORS";

    /** What the commands work on. */
    private static final Map<String, String> FILES = Map.of(
            "home/config.json", """
                    {"codemode": {"snippets": {"folders": ["../snippets"]}}}
                    """,
            "snippets/greet.js", "// @description: Greet\nreturn 1\n",
            "clients/config.toml", "[mcp_servers.heeded]\ncommand = \"true\"\n",
            "clients/opencode/opencode.json", "{\"mcp\": {\"heeded\": {\"command\": [\"true\"]}}}");

    @Override
    public String name() {
        return "variables";
    }

    @Override
    public List<String> extract(JarStrings strings, List<String> given) throws IOException, InterruptedException {
        List<String> unprobed = strings.find("\\b(CODEMODE|MCP)_[A-Z_]+").stream()
                .filter(name -> !name.equals(PRIVATE) && given.stream().noneMatch(line -> line.startsWith(name + "=")))
                .toList();
        if (!unprobed.isEmpty()) {
            throw new IllegalStateException("inputs/variables.txt needs a line for each of " + unprobed);
        }
        List<String> blind = confirmed(given.stream().map(line -> "NOT_" + line).toList());
        if (!blind.isEmpty()) {
            throw new IllegalStateException("these pass without their variable: " + blind);
        }
        return given;
    }

    @Override
    public List<String> missing(List<String> lines) throws IOException, InterruptedException {
        for (Map.Entry<String, String> file : FILES.entrySet()) {
            Path path = launcher.folder().resolve(file.getKey());
            Files.createDirectories(path.resolveSibling(""));
            Files.writeString(path, file.getValue());
        }
        List<String> missing = new ArrayList<>();
        for (String line : lines) {
            if (!isHeeded(line)) {
                missing.add(line);
            }
        }
        return missing;
    }

    /** An unheeded variable must lead neither to the user's own home nor to a real editor. */
    private boolean isHeeded(String line) throws IOException, InterruptedException {
        List<String> parts = Stream.of(line.replace("SHOP", shop.origin()).split("\\|", -1))
                .map(String::strip)
                .toList();
        String[] assignment = parts.getFirst().split("=", 2);
        return launcher.with("HOME", launcher.folder().toString())
                .with("EDITOR", "false")
                .with(assignment[0], assignment[1])
                .run(List.of(parts.get(1).split(" ", -1)))
                .text()
                .contains(parts.get(2));
    }
}
