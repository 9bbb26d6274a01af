package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.ConfigDraft;
import dev.codemode.connectors.config.Export;
import dev.codemode.connectors.config.KnownClient;
import dev.codemode.runtime.internal.common.SecretKind;
import dev.codemode.runtime.internal.common.Secrets;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Checks and changes the configuration file. An edit is atomic, and is refused if it would leave the file unusable. */
public record ConfigurationEditor(ConfigurationSource source) {
    public JsonNode validate() {
        Secrets secrets = new Secrets();
        ConfigurationSource.Contents contents = source.readStrictly(secrets);
        ObjectNode report = Json.object()
                .put("file", source.file().toString())
                .put("servers", contents.servers().size());
        ArrayNode warnings = report.putArray("warnings");
        contents.warnings().forEach(warnings::add);
        contents.servers().stream()
                .filter(server -> !server.isDisabled())
                .forEach(server ->
                        server.obstacle().ifPresent(why -> warnings.add(server.name() + " cannot start: " + why)));
        secrets.words().forEach((label, kind) -> warnings.add(explain(label, kind)));
        return secrets.redactDeclarations(report);
    }

    private static String explain(String label, SecretKind kind) {
        return kind == SecretKind.PUBLIC_WORD
                ? label
                        + " holds a secret that is a common word: a usual default, or part of a server's name. It is redacted only where it stands as a password, as in an address. A longer, random one would be hidden everywhere"
                : label
                        + " holds a secret that is a common word. That word shows as [redacted] in results and logs, whatever it means there, and stays in names and declarations. A longer, random one would avoid both";
    }

    /** Returns whether the rule that asks before risky calls was added. */
    public boolean initialize() throws IOException {
        return edit(draft -> {
            draft.prepareServerList();
            return Import.askBeforeRisky(draft);
        });
    }

    public void add(String name, JsonNode entry, boolean replace) throws IOException {
        edit(draft -> {
            if (!replace && draft.servers().containsKey(name)) {
                throw new IllegalArgumentException("there is a server named " + name + " already");
            }
            draft.putServer(name, RecipeSource.Shipped.addedTo(entry));
            return true;
        });
    }

    /** Works on a file that has other problems too, since removing an entry is a way to mend one. */
    public void remove(List<String> names) throws IOException {
        ConfigDraft.edit(
                source.file(),
                source.lockFile(),
                draft -> {
                    Subset.require("server", names, draft.servers().keySet());
                    names.forEach(draft::removeServer);
                    return true;
                },
                _ -> {});
    }

    public JsonNode importFrom(List<String> sources, boolean dryRun) throws IOException {
        Import job = new Import(sources, source.environment(), source.file(), source::check);
        return dryRun ? job.into(ConfigDraft.of(source.file())) : edit(job::into);
    }

    public String export(String client, Consumer<String> losses) {
        Map<String, JsonNode> entries = new LinkedHashMap<>();
        source.read(Client.NONE, new Secrets())
                .servers()
                .forEach(server -> entries.put(server.name(), RecipeSource.Shipped.removedFrom(server.entry())));
        return new Export(KnownClient.named(client), losses).write(entries);
    }

    public List<String> variables() {
        return UsedVariables.in(source.root(), source.environment());
    }

    private <T> T edit(Function<ConfigDraft, T> changes) throws IOException {
        return ConfigDraft.edit(source.file(), source.lockFile(), changes, source::check);
    }
}
