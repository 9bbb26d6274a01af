package dev.codemode.connectors;

import dev.codemode.catalog.Glob;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.config.ServerEntries;
import dev.codemode.connectors.http.Network;
import java.util.ArrayList;
import java.util.List;

/** Reads the servers that a configuration describes. */
public final class Upstreams {
    interface Maker {
        Upstream make(String name, Section entry, List<Glob> passedToAll);
    }

    private Upstreams() {}

    /** Starts nothing. Problems are noted in the configuration. Those that are disabled are included. */
    public static List<Upstream> read(Section config, Surroundings surroundings) {
        return read(
                config,
                surroundings,
                (name, entry, passedToAll) -> new EntryReader(name, entry, passedToAll, surroundings).read());
    }

    static List<Upstream> read(Section config, Surroundings surroundings, Maker maker) {
        for (Section secret : config.get("codemode").get("secrets").elements()) {
            secret.string()
                    .ifPresent(value -> new SecretSpotter(surroundings.secrets())
                            .add(
                                    secret.path(),
                                    new Variables(surroundings.environment(), surroundings.directory()).expand(value)));
        }
        Network.VARIABLES.stream()
                .filter(surroundings.environment()::containsKey)
                .forEach(name -> new SecretSpotter(surroundings.secrets())
                        .considerProxy("$" + name, surroundings.environment().getOrDefault(name, "")));
        List<Glob> passedToAll = config.get("codemode").get("passEnv").globs();
        List<Upstream> upstreams = new ArrayList<>();
        ServerEntries.in(config).forEach((name, entry) -> {
            if (entry.isPresent()) {
                upstreams.add(maker.make(name, entry, passedToAll));
            }
        });
        return upstreams;
    }
}
