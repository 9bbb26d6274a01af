package dev.codemode.connectors.config;

import dev.codemode.catalog.Identifiers;
import dev.codemode.connectors.config.internal.PathVariables;
import dev.codemode.connectors.config.internal.WorkingDirectory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The MCP clients whose configurations codemode finds, and writes. */
public enum KnownClient {
    CLAUDE_DESKTOP("Claude Desktop", "Claude/claude_desktop_config.json"),
    CLAUDE_CODE("Claude Code", "~/.claude.json"),
    CURSOR("Cursor", "~/.cursor/mcp.json"),
    WINDSURF("Windsurf", "~/.codeium/windsurf/mcp_config.json"),
    VSCODE("VS Code", "Code/User/mcp.json", "Code/User/settings.json", "Code - Insiders/User/mcp.json"),
    OPENCODE("opencode", "opencode/opencode.json", "opencode/opencode.jsonc"),
    CODEX("Codex", "~/.codex/config.toml"),
    MCPMAN("MCPMan", "~/.mcpman/settings.json"),
    GEMINI_CLI("Gemini CLI", "~/.gemini/settings.json"),
    ZED("Zed", "zed/settings.json", "Zed/settings.json"),
    CLINE(
            "Cline",
            "Code/User/globalStorage/saoudrizwan.claude-dev/settings/cline_mcp_settings.json",
            "~/.cline/data/settings/cline_mcp_settings.json");

    /** The files that clients keep in a project, by the end of their path. */
    private static final List<String> PROJECT_FILES = List.of(
            ".mcp.json",
            ".vscode/mcp.json",
            ".zed/settings.json",
            "cline_mcp_settings.json",
            ".vscode/settings.json",
            "opencode.json",
            "opencode.jsonc",
            "claude_desktop_config.json",
            "mcp_config.json");

    private static final Map<String, String> SHORT_NAMES = Map.of("claude", "claudedesktop", "gemini", "geminicli");

    private final String title;

    @SuppressWarnings("ImmutableEnumChecker") // List.of makes it so.
    private final List<String> files;

    /** A file that is not under the home is under the system's folder for settings. */
    KnownClient(String title, String... files) {
        this.title = title;
        this.files = List.of(files);
    }

    public static KnownClient named(String name) {
        List<String> names = Stream.of(values()).map(KnownClient::id).toList();
        return find(name)
                .orElseThrow(() -> new IllegalArgumentException(
                        "codemode knows no client named %s, only %s".formatted(name, String.join(", ", names))));
    }

    public static Optional<KnownClient> find(String name) {
        String folded = Identifiers.fold(name);
        return Stream.of(values())
                .filter(client -> Identifiers.fold(client.name()).equals(SHORT_NAMES.getOrDefault(folded, folded)))
                .findFirst();
    }

    /** Whether the file, or what it links to, is one that another client keeps. */
    static boolean owns(Path file) {
        Stream<String> endings = Stream.concat(
                PROJECT_FILES.stream(),
                Stream.of(values()).flatMap(client -> client.files.stream()).map(name -> name.replace("~/", "")));
        return ConfigFile.isToml(file) || endings.anyMatch(WorkingDirectory.resolve(file)::endsWith);
    }

    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String title() {
        return title;
    }

    /** The user's own files of this client. Those of a project are left out: they may be anyone's. */
    public List<Path> installedFiles(Map<String, String> environment) {
        return possibleFiles(environment)
                .filter(Files::isRegularFile)
                .distinct()
                .toList();
    }

    Stream<Path> possibleFiles(Map<String, String> environment) {
        Path home = PathVariables.read(environment, "HOME").orElse(Path.of(System.getProperty("user.home")));
        List<Path> settings = Stream.concat(
                        Stream.of("XDG_CONFIG_HOME", "APPDATA")
                                .flatMap(name -> PathVariables.read(environment, name).stream()),
                        Stream.of(home.resolve(".config"), home.resolve("Library/Application Support")))
                .toList();
        Stream<Path> moved = PathVariables.read(environment, "CODEX_HOME").filter(_ -> this == CODEX).stream()
                .map(folder -> folder.resolve("config.toml"));
        Stream<Path> usual = files.stream()
                .flatMap(file -> file.startsWith("~/")
                        ? Stream.of(home.resolve(file.substring(2)))
                        : settings.stream().map(folder -> folder.resolve(file)));
        return Stream.concat(moved, usual);
    }
}
