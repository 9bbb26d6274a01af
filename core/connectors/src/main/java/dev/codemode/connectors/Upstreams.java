package dev.codemode.connectors;

import dev.codemode.catalog.Glob;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.config.ServerEntries;
import dev.codemode.connectors.config.internal.WorkingDirectory;
import dev.codemode.connectors.http.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the servers that a configuration describes. */
public final class Upstreams {
    interface Maker {
        Upstream make(
                String name,
                Section entry,
                List<Glob> passedToAll,
                Surroundings surroundings,
                Map<String, String> secrets);
    }

    private Upstreams() {}

    /** Starts nothing. Problems are noted in the configuration. Those that are disabled are included. */
    public static List<Upstream> read(Section config, Surroundings surroundings) {
        return read(config, surroundings, Upstreams::alone);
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
                upstreams.add(
                        ServerTemplate.isNeededFor(entry)
                                ? template(name, entry, passedToAll, surroundings, maker)
                                : maker.make(name, entry, passedToAll, surroundings, Map.of()));
            }
        });
        return upstreams;
    }

    private static Upstream alone(
            String name,
            Section entry,
            List<Glob> passedToAll,
            Surroundings surroundings,
            Map<String, String> secrets) {
        return new EntryReader(name, entry, passedToAll, surroundings, secrets).read();
    }

    /** The entry is read now for its problems, and again each time that it is filled in. */
    private static Upstream template(
            String name, Section entry, List<Glob> passedToAll, Surroundings surroundings, Maker maker) {
        EntryReader reader = new EntryReader(name, entry, passedToAll, surroundings, Map.of());
        Upstream blank = reader.read();
        Path directory = WorkingDirectory.get();
        ServerTemplate template = new ServerTemplate(name, entry, reader, (secrets, logins, onSecret, mayBeShared) -> {
            Surroundings own = new Surroundings(
                    surroundings.directory(),
                    surroundings.environment(),
                    surroundings.maxResultBytes(),
                    logins,
                    surroundings.client(),
                    onSecret);
            Maker chosen = mayBeShared ? maker : Upstreams::alone;
            return WorkingDirectory.in(
                    directory, () -> chosen.make(name, Section.root(entry.node()), passedToAll, own, secrets));
        });
        return blank.obstacle().isPresent()
                ? blank
                : new Upstream(name, blank.entry(), blank.identity(), template, Optional.empty(), blank.account());
    }
}
