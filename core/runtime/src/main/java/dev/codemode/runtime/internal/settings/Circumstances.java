package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.SharedServers;
import dev.codemode.connectors.Surroundings;
import dev.codemode.connectors.Upstream;
import dev.codemode.connectors.Upstreams;
import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.storage.Databases;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a configuration is read in.
 *
 * @param directory the absolute folder that relative paths on a command line start from, and that servers run in
 * @param servers makes sources of the configuration's entries
 */
public record Circumstances(
        Path directory, Map<String, String> environment, Databases databases, ServerReader servers) {
    /** As {@link Upstreams#read} does. */
    public interface ServerReader {
        List<Upstream> read(Section config, Surroundings surroundings);
    }

    /** For a gateway that shares nothing. */
    public static Circumstances alone(Path directory, Map<String, String> environment) {
        return new Circumstances(directory, environment, new Databases(), Upstreams::read);
    }

    /** See {@link SharedServers#read}. */
    public Circumstances sharing(Databases shared, SharedServers pool, Optional<String> group, List<Path> roots) {
        return new Circumstances(
                directory,
                environment,
                shared,
                (config, surroundings) -> pool.read(config, surroundings, group, roots));
    }
}
