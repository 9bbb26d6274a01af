package dev.codemode.runtime.internal.gateway;

import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.FileSource;
import dev.codemode.connectors.Upstream;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.runtime.internal.agent.Installer;
import dev.codemode.runtime.internal.settings.BuiltIn;
import dev.codemode.runtime.internal.settings.ConfigurationEditor;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import dev.codemode.runtime.internal.settings.Subset;
import dev.codemode.sandbox.Limit;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Which sources of tools a gateway has, as its program chose them.
 *
 * @param subset of the configured servers
 * @param files the folder that the server {@code files} reads
 */
public record Sources(Subset subset, Optional<Path> files, List<ToolSource> own) {
    public Sources {
        own = List.copyOf(own);
    }

    /** Throws {@link ConfigException} if two have one name. */
    List<ToolSource> under(ConfigurationSource configuration, ConfigurationSource.Contents read) {
        List<ToolSource> sources = new ArrayList<>(read.servers().stream()
                .filter(subset::includes)
                .map(Upstream::source)
                .toList());
        files.ifPresent(folder ->
                sources.add(new FileSource(folder, read.settings().limits().get(Limit.TOOL_RESULT_BYTES))));
        sources.addAll(own);
        if (read.settings().exposure().has(BuiltIn.INSTALL)) {
            sources.add(new Installer(new ConfigurationEditor(configuration)));
        }
        Set<String> names = new HashSet<>();
        for (ToolSource source : sources) {
            if (!names.add(source.name())) {
                throw new ConfigException(
                        source.name(), List.of("two servers have this name; rename the configured one"));
            }
        }
        return sources;
    }
}
