package dev.codemode.runtime;

import dev.codemode.connectors.config.ConfigException;
import dev.codemode.runtime.internal.gateway.HomeMigration;
import dev.codemode.runtime.internal.settings.ConfigurationEditor;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import dev.codemode.runtime.internal.settings.MarksEditor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/**
 * The configuration file: checking it, and changing its servers. An edit is atomic, keeps all else that the file holds,
 * and is refused with a {@link ConfigException} if it would leave the file unusable.
 */
public final class Configuration {

    private final ConfigurationSource source;
    private final ConfigurationEditor editor;
    private final HomeMigration migration;

    Configuration(ConfigurationSource source, HomeMigration migration) {
        this.source = source;
        this.editor = new ConfigurationEditor(source);
        this.migration = migration;
    }

    public Path file() {
        return source.file();
    }

    public Path home() {
        return source.home();
    }

    /**
     * Starts nothing. Returns {@code {file, servers, warnings}}, where a server that cannot be started as things are is
     * among the warnings. Throws {@link ConfigException} with every problem.
     */
    public JsonNode validate() {
        return editor.validate();
    }

    /**
     * Makes the file if there is none, and has it ask before risky calls. Returns whether that rule was added.
     */
    public boolean initialize() throws IOException {
        return editor.initialize();
    }

    /** Throws {@link IllegalArgumentException} if the name is taken, unless that entry is to be replaced. */
    public void add(String name, JsonNode entry, boolean replace) throws IOException {
        editor.add(name, entry, replace);
    }

    /**
     * Adds tools to the {@code readOnly} of their servers' entries, which lets them be called in dry runs and sent
     * again. Throws {@link IllegalArgumentException} for a server that is not in the file.
     *
     * @param toolsByServer names or globs, such as those from {@link Servers#suggestMarks}
     */
    public void markReadOnly(Map<String, List<String>> toolsByServer) throws IOException {
        new MarksEditor(source).markReadOnly(toolsByServer);
    }

    /** Works on a file that has other problems too, since removing an entry is a way to mend one. */
    public void remove(List<String> names) throws IOException {
        editor.remove(names);
    }

    /**
     * Copies the servers of other clients in, and never changes their files. A source is a client's name or a file;
     * with none, every installed client is one.
     *
     * @return {@code {askRule, files: [{file, client, problem?, notes?, servers: [{name, outcome, as?, reason?,
     * disabled?, rules?}]}]}}. The notes say what was left out or changed, and the rules are those added to the policy
     */
    public JsonNode importFrom(List<String> sources, boolean dryRun) throws IOException {
        return editor.importFrom(sources, dryRun);
    }

    /** The servers, in the format of another client. The consumer is told of what that has no place for. */
    public String export(String client, Consumer<String> losses) {
        return editor.export(client, losses);
    }

    /** The names of the environment variables that it needs, which a client has to pass on to the gateway. */
    public List<String> variables() {
        return editor.variables();
    }

    /**
     * Copies all that the home holds to an empty PostgreSQL database, and returns the number of rows by table. It
     * changes neither the home nor this file.
     */
    public Map<String, Long> migrateTo(String url) {
        return migration.copyTo(url);
    }
}
