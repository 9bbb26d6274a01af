package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.ConfigDraft;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Writes marks into servers' entries in the configuration file. */
public record MarksEditor(ConfigurationSource source) {
    /** Changes the file in one step, or not at all. */
    public void markReadOnly(Map<String, List<String>> toolsByServer) throws IOException {
        ConfigDraft.edit(
                source.file(),
                source.lockFile(),
                draft -> {
                    Subset.require(
                            "server",
                            List.copyOf(toolsByServer.keySet()),
                            draft.servers().keySet());
                    toolsByServer.forEach((server, tools) -> draft.addToServer(server, "readOnly", tools));
                    return true;
                },
                source::check);
    }
}
