package dev.codemode.connectors;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.config.internal.PathVariables;
import dev.codemode.connectors.config.internal.WorkingDirectory;
import dev.codemode.connectors.http.Urls;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Fills in the placeholders that MCP clients use, and keeps track of those that it could not. */
public final class Variables {
    private static final Pattern PLACEHOLDER = Pattern.compile(
            "\\$?\\{file:(?<file>[^}]+)}|(?:\\$\\{(?:env:)?|\\{env:)(?<name>input:[^}]+|secret:(?:[^}:]|:(?!-))*+|/|[A-Za-z_]\\w*)(?::-(?<fallback>[^}]*))?}");

    private static final String SECRET = "secret:";

    /** What parts an address from the rest of a command, of JSON or of a connection string. */
    private static final Pattern END_OF_ADDRESS = Pattern.compile("[\\s\"';,]");

    private final Map<String, String> environment;
    private final Path directory;
    private final Path workingDirectory = WorkingDirectory.get();
    private final Map<String, String> used = new LinkedHashMap<>();
    private final Set<String> lacking = new LinkedHashSet<>();
    private Map<String, String> own = Map.of();
    private boolean namesWorkspace;

    /** Null where no secret can be used. */
    private @Nullable Map<String, String> secrets;

    private final Set<String> secretNames = new LinkedHashSet<>();
    private final Set<String> lackingSecrets = new LinkedHashSet<>();

    /** Relative paths start from the directory. */
    public Variables(Map<String, String> environment, Path directory) {
        this.environment = environment;
        this.directory = directory;
    }

    /** An empty variable counts as unset: as a path, it would be the folder that the command was run in. */
    public static Optional<Path> pathIn(Map<String, String> environment, String name) {
        return PathVariables.read(environment, name);
    }

    /** A secret within an address, such as a database's password, is encoded so that it stays one part of it. */
    public String expand(String text) {
        return expand(text, position -> isInAddress(text, position));
    }

    private String expand(String text, IntPredicate encodesSecretAt) {
        // Past the last closing brace, each opening would be searched to the end of the text.
        int end = text.lastIndexOf('}') + 1;
        return PLACEHOLDER
                        .matcher(text.substring(0, end))
                        .replaceAll(match -> Matcher.quoteReplacement(valueOf(match, encodesSecretAt)))
                + text.substring(end);
    }

    private static boolean isInAddress(String text, int position) {
        int start = text.lastIndexOf("://", position);
        return start >= 0
                && !END_OF_ADDRESS.matcher(text).region(start, position).find();
    }

    /** From now on, {@code ${secret:NAME}} is filled in from these. */
    void useSecrets(Map<String, String> values) {
        this.secrets = values;
    }

    /** Like {@link #expand}, for a text that is all one address. A secret is encoded, unless the text starts with one. */
    String expandAddress(String text) {
        return expand(text, _ -> !text.startsWith("${" + SECRET));
    }

    /** Those that the texts so far have named. */
    Set<String> secretNames() {
        return secretNames;
    }

    /** Those of them that were not given, and have no fallback. */
    Set<String> lackingSecrets() {
        return lackingSecrets;
    }

    /** Whether all could be filled in, the secrets too. */
    boolean isComplete() {
        return lacking.isEmpty() && lackingSecrets.isEmpty();
    }

    /** From now on, a variable that the environment lacks is looked for among these, which are an entry's own. */
    void fallBackOn(Map<String, String> own) {
        this.own = Map.copyOf(own);
    }

    /** Like {@link #expand}, for a text that may be a path, and so start with {@code ~}. */
    String expandWord(String text) {
        return text.equals("~") || text.startsWith("~/") ? home() + expand(text.substring(1)) : expand(text);
    }

    /** Throws {@link InvalidPathException}. */
    Path path(String text) {
        return directory.resolve(expandWord(text));
    }

    /** The folder that {@code ~} stands for. */
    public String home() {
        return environment.getOrDefault("HOME", System.getProperty("user.home"));
    }

    /** The entry with whatever depends on the place of its file spelt out, so that it can move to another. */
    public JsonNode anchor(ObjectNode entry) {
        String text = Json.write(entry);
        if (!workspace().equals(workingDirectory) || directory.endsWith(".vscode")) {
            text = text.replace("${workspaceFolder}", escaped(workspace()));
        }
        ObjectNode anchored = Json.parse(text.replaceAll(
                        "\\{file:(?![/~])", Matcher.quoteReplacement("{file:" + escaped(directory) + "/")))
                .asObject();
        for (String key : List.of("cwd", "envFile", "openapi", "undo")) {
            String value = Json.text(anchored.path(key));
            boolean isPath = !key.equals("undo") || value.endsWith("js");
            if (isPath && value.matches("(?!https?:)[^/~${\\x00][^\\x00]*")) {
                try {
                    anchored.put(key, directory.resolve(value).normalize().toString());
                } catch (InvalidPathException _) {
                    // Reading the entry says so.
                }
            }
        }
        return anchored;
    }

    /** The file's text, or the empty string if it cannot be read. */
    String fileText(String path) {
        try {
            return ConfigFile.text(path(path));
        } catch (ConfigException | InvalidPathException e) {
            lacking.add("a file that cannot be read (" + e.getMessage() + ")");
            return "";
        }
    }

    /** What was filled in so far from the environment or from files, by name. */
    Map<String, String> used() {
        return used;
    }

    /** The folders that the texts so far depend on. */
    List<String> places() {
        return List.of(
                directory.toString(), home(), namesWorkspace ? workspace().toString() : "");
    }

    /** Says what could not be filled in, ready to follow "uses". */
    public Optional<String> lacking() {
        return lacking.isEmpty() ? Optional.empty() : Optional.of(String.join(", and ", lacking));
    }

    private String valueOf(MatchResult placeholder, IntPredicate encodesSecretAt) {
        if (placeholder.group("file") != null) {
            String text = fileText(placeholder.group("file")).strip();
            used.put(placeholder.group(), text);
            return text;
        }
        String name = placeholder.group("name");
        String fallback = placeholder.group("fallback");
        if (name.startsWith(SECRET)) {
            return secret(name.substring(SECRET.length()), fallback, encodesSecretAt.test(placeholder.start()));
        }
        String value = environment.getOrDefault(name, own.get(name));
        if (value != null && (fallback == null || !value.isEmpty())) {
            used.put(name, value);
            return value;
        }
        namesWorkspace |= name.startsWith("workspaceFolder");
        return switch (name) {
            case "userHome" -> home();
            case "workspaceFolder" -> workspace().toString();
            case "workspaceFolderBasename" -> String.valueOf(workspace().getFileName());
            case "/", "pathSeparator" -> File.separator;
            default -> {
                if (fallback == null) {
                    lacking.add((name.startsWith("input:") ? placeholder.group() : name) + ", which is not set");
                }
                yield fallback == null ? "" : fallback;
            }
        };
    }

    private String secret(String name, @Nullable String fallback, boolean isEncoded) {
        if (secrets == null) {
            lacking.add("the secret " + name + ", which only a server's entry can have");
            return "";
        }
        secretNames.add(name);
        String value = secrets.get(name);
        if (value == null) {
            if (fallback == null) {
                lackingSecrets.add(name);
            }
            return Objects.requireNonNullElse(fallback, "");
        }
        used.put(SECRET + name, value);
        return isEncoded ? Urls.encode(value) : value;
    }

    /** The project that the file is in, or else the one that the gateway was started in. */
    private Path workspace() {
        Path parent = directory.getParent();
        boolean inProject = parent != null
                && (directory.endsWith(".vscode") || directory.endsWith(".cursor"))
                && !parent.equals(Path.of(home()));
        return inProject ? Objects.requireNonNull(parent) : workingDirectory;
    }

    private static String escaped(Path path) {
        String quoted = Json.quote(path.toString());
        return quoted.substring(1, quoted.length() - 1);
    }
}
