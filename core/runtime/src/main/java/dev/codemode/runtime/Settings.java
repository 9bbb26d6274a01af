package dev.codemode.runtime;

import dev.codemode.catalog.Spelling;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.config.ServerEntries;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.store.PostgresUrl;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The {@code codemode} part of the configuration. */
record Settings(
        Limits limits,
        Policy policy,
        Retention retention,
        ReadCache.Options cache,
        List<Masks.Kind> masked,
        SnippetOptions snippets,
        Optional<TypeChecker> typeCheck,
        Exposure exposure,
        Optional<ModelSettings> model,
        Optional<PostgresUrl> database,
        HttpSettings http,
        QueueSettings queue) {
    private static final long BYTES_PER_MB = 1024 * 1024;
    private static final int MAX_MB = 1_000_000;

    /** Users share no worker, so a team needs more. */
    private static final int TEAM_WORKERS = 16;

    record Retention(long resultsBytes, long journalBytes, Duration journalAge) {}

    /** Paths are relative to the folder. */
    static Settings read(Section root, Path folder, Map<String, String> environment, Secrets secrets) {
        for (String key : root.keys()) {
            // Other clients keep their own settings beside the servers, so only our names are checked here.
            if (List.of("limits", "policy", "promotion", "expose", "triggers", "database")
                            .contains(key)
                    || (key.equals("auth") && root.get(key).node().has("tokens"))) {
                root.get(key).problem("belongs inside \"codemode\"");
            } else if (!ServerEntries.ROOT_KEYS.contains(key) && !key.equals("codemode")) {
                Spelling.nearest(key, List.of("mcpServers", "codemode"))
                        .ifPresent(near -> root.get(key).warning("is ignored; did you mean " + near + "?"));
            }
        }
        Section own = root.get("codemode");
        own.expectKeys(List.of(
                "limits",
                "policy",
                "retention",
                "cache",
                "mask",
                "secrets",
                "promotion",
                "snippets",
                "typecheck",
                "expose",
                "model",
                "database",
                "auth",
                "http",
                "jobs",
                "triggers"));
        Supplier<Variables> variables = () -> new Variables(environment, folder);
        AuthSettings auth = AuthSettings.read(own.get("auth"), variables, secrets);
        Exposure exposure = Exposure.read(own.get("expose"));
        return new Settings(
                readLimits(own.get("limits"), auth.isOn()),
                Policy.read(own.get("policy"), exposure.has(BuiltIn.INSTALL)),
                readRetention(own.get("retention")),
                ReadCache.Options.read(own.get("cache")),
                Masks.Kind.read(own.get("mask")),
                SnippetOptions.read(own, folder, variables.get().home()),
                TypeChecker.read(own.get("typecheck"), folder, variables.get().home(), environment),
                exposure,
                ModelSettings.read(own.get("model"), variables.get(), secrets),
                Storage.read(own.get("database"), variables.get(), secrets),
                HttpSettings.read(own.get("http"), auth, variables.get()),
                QueueSettings.read(own, variables, secrets));
    }

    private static Limits readLimits(Section section, boolean isTeam) {
        section.expectKeys(Arrays.stream(Limit.values()).map(Limit::setting).toList());
        Map<Limit, Integer> values = new EnumMap<>(Limit.class);
        for (Limit limit : Limit.values()) {
            section.get(limit.setting()).integer(limit.min(), limit.max()).ifPresent(value -> values.put(limit, value));
        }
        if (isTeam) {
            values.putIfAbsent(Limit.MAX_WORKERS, TEAM_WORKERS);
        }
        Limits limits = new Limits(values);
        int timeout = limits.get(Limit.TIMEOUT_MS);
        int maximum = limits.get(Limit.MAX_TIMEOUT_MS);
        if (timeout <= maximum) {
            return limits;
        }
        if (values.containsKey(Limit.TIMEOUT_MS) && values.containsKey(Limit.MAX_TIMEOUT_MS)) {
            section.get("timeoutMs").problem("is above maxTimeoutMs");
        }
        // The one that was left at its default gives way.
        return values.containsKey(Limit.TIMEOUT_MS)
                ? limits.with(Limit.MAX_TIMEOUT_MS, timeout)
                : limits.with(Limit.TIMEOUT_MS, maximum);
    }

    private static Retention readRetention(Section section) {
        section.expectKeys(List.of("resultsMb", "journalMb", "journalDays"));
        return new Retention(
                section.get("resultsMb").integer(1, MAX_MB).orElse(256) * BYTES_PER_MB,
                section.get("journalMb").integer(1, MAX_MB).orElse(512) * BYTES_PER_MB,
                Duration.ofDays(section.get("journalDays").integer(1, 36_500).orElse(30)));
    }
}
