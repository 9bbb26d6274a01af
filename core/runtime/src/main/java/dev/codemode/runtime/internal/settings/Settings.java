package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Spelling;
import dev.codemode.connectors.SecretSpotter;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.ClientSettings;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.config.ServerEntries;
import dev.codemode.connectors.http.Network;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.store.PostgresUrl;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import tools.jackson.databind.node.ArrayNode;

/** The {@code codemode} part of the configuration, and by server, the recipes that undo its writes. */
public record Settings(
        Limits limits,
        Policy policy,
        Retention retention,
        CacheSettings cache,
        List<MaskKind> masked,
        SnippetOptions snippets,
        Optional<TypeCheckSettings> typeCheck,
        boolean observedValues,
        Exposure exposure,
        Optional<ModelSettings> model,
        Optional<PostgresUrl> database,
        HttpConfig http,
        QueueSettings queue,
        CredentialSettings credentials,
        Optional<TelemetrySettings> telemetry,
        Map<String, RecipeSource> recipes) {

    /** Users share no worker, so a team needs more. */
    private static final int TEAM_WORKERS = 16;

    /** Paths are relative to the folder. */
    static Settings read(Section root, Path folder, Map<String, String> environment, Secrets secrets, Instant now) {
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
                "passEnv",
                "promotion",
                "snippets",
                "typecheck",
                "observedValues",
                "expose",
                "model",
                "database",
                "auth",
                "http",
                "jobs",
                "triggers",
                "encryptionKeys",
                "perUser",
                "telemetry"));
        Supplier<Variables> variables = () -> new Variables(environment, folder);
        AuthConfig auth = AuthConfig.read(own.get("auth"), variables, secrets);
        Exposure exposure = Exposure.read(own.get("expose"));
        return new Settings(
                readLimits(own.get("limits"), auth.isOn()),
                Policy.read(
                        withClientsRestrictions(root, own.get("policy")),
                        exposure.has(BuiltIn.INSTALL),
                        environment.getOrDefault("HOME", System.getProperty("user.home"))),
                Retention.read(own.get("retention")),
                CacheSettings.read(own.get("cache")),
                MaskKind.read(own.get("mask")),
                SnippetOptions.read(own, folder, variables.get().home()),
                TypeCheckSettings.read(
                        own.get("typecheck"), folder, variables.get().home(), environment),
                own.get("observedValues").bool().orElse(true),
                exposure,
                ModelSettings.read(own.get("model"), variables.get(), Network.of(environment), secrets),
                readDatabase(own.get("database"), variables.get(), secrets),
                HttpConfig.read(own.get("http"), auth, variables.get()),
                QueueSettings.read(own, variables, secrets, now),
                CredentialSettings.read(own, variables.get(), secrets),
                TelemetrySettings.read(own.get("telemetry"), variables.get(), secrets),
                RecipeSource.read(root, folder, variables.get()));
    }

    /** Another client's file has its rules in a form of its own. One that lists codemode means them for itself alone. */
    private static Section withClientsRestrictions(Section root, Section policy) {
        Map<String, Section> servers = ServerEntries.in(root);
        if (policy.isPresent() || servers.values().stream().anyMatch(entry -> ServerEntries.isGateway(entry.node()))) {
            return policy;
        }
        ClientSettings client = ClientSettings.within(root);
        ArrayNode rules = Json.array();
        servers.keySet().stream()
                .flatMap(server ->
                        client.restrictionsOn(server).stream().map(restriction -> restriction.asRuleFor(server)))
                .forEach(rule -> rules.insert(ClientSettings.placeOf(rule, rules), rule));
        return policy.holding(rules);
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
        // Whoever has capped all runs does not expect wait_ms to get round that.
        Optional.ofNullable(values.get(Limit.MAX_TIMEOUT_MS))
                .filter(cap ->
                        cap < Limit.MAX_TIMEOUT_MS.defaultValue() || cap > Limit.BACKGROUND_TIMEOUT_MS.defaultValue())
                .ifPresent(cap -> values.putIfAbsent(Limit.BACKGROUND_TIMEOUT_MS, cap));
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

    private static Optional<PostgresUrl> readDatabase(Section section, Variables variables, Secrets secrets) {
        Optional<String> text = section.string().map(variables::expand);
        try {
            variables.lacking().ifPresent(what -> {
                throw new IllegalArgumentException("uses " + what);
            });
            Optional<PostgresUrl> url = text.filter(given -> !given.isEmpty()).map(PostgresUrl::new);
            // A password that is also the product's name, as in many examples, would be cut out of every reply.
            url.map(PostgresUrl::password)
                    .filter(password -> !List.of("codemode", "postgres").contains(password))
                    .ifPresent(password -> new SecretSpotter(secrets::learn).add(section.path(), password));
            return url;
        } catch (IllegalArgumentException e) {
            section.problem(String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }
}
