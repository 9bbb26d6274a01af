package dev.codemode.connectors.config;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Spelling;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Puts a server's entry, as any client spells it, into codemode's own keys. Placeholders stay as they are. */
final class Dialects {
    private static final int DAY_MS = 86_400_000;

    /** The most that Cline and its kin allow. Clients that share their keys and count milliseconds have larger values. */
    private static final int MAX_TIMEOUT_SECONDS = 3600;

    private static final List<String> OWN_KEYS = words("""
            type command args env envFile passEnv cwd url headers headersHelper oauth protocolVersion openapi baseUrl query \
            redirectHosts \
            credentials apiOrigins referenceHosts commands include exclude tags readOnly idempotent destructive \
            timeoutMs connectTimeoutMs pollMs maxConcurrency retries undo shared perUser disabled""");

    private static final List<String> TRANSLATED_KEYS = words("""
            transport transportType serverUrl httpUrl environment env_vars http_headers env_http_headers bearer_token \
            bearer_token_env_var auth scopes enabled timeout tool_timeout_sec startup_timeout_sec startup_timeout_ms \
            includeTools enabled_tools allowedTools tools excludeTools disabled_tools disabledTools \
            oauth_resource http_headers_helper approval_mode default_tools_approval_mode""");

    /** These matter only to the client that they come from. */
    private static final List<String> IGNORED_KEYS =
            words("name description version gallery dev source trust required autoApprove alwaysAllow icon note");

    private final Section entry;
    private final ObjectNode own;

    private Dialects(Section entry) {
        this.entry = entry;
        this.own = entry.node().asObject().deepCopy().retain(OWN_KEYS).removeNulls();
    }

    static Section translate(Section given, Dialect client) {
        Section entry = client == Dialect.ZED && given.node().isObject() ? withoutZedsOwn(given) : given;
        entry.required().keys().forEach(key -> checkKey(entry, key));
        if (!entry.node().isObject()) {
            return entry.holding(MissingNode.getInstance());
        }
        Dialects dialect = new Dialects(entry);
        dialect.readProcess();
        dialect.readAddress();
        dialect.readAuth();
        dialect.readFilters();
        dialect.readTimeouts(client);
        dialect.noteGrants();
        OAuthDialects.translate(entry, dialect.own);
        BareVariables.respell(entry, dialect.own, client);
        return entry.holding(dialect.own);
    }

    /** Older versions have the command as an object. What an extension runs is known only to Zed. */
    private static Section withoutZedsOwn(Section entry) {
        ObjectNode plain = entry.node().asObject().deepCopy().without(List.of("settings", "remote"));
        if (plain.path("command") instanceof ObjectNode command) {
            plain.setAll(command).set("command", plain.remove("path"));
        }
        if (!plain.hasNonNull("command") && !plain.has("url")) {
            entry.warning(
                    "is left out: it is one of Zed's extensions, which has no command here. Add its server with codemode add");
            plain.removeAll().put("disabled", true);
        }
        return entry.holding(plain);
    }

    /** Clients add keys all the time, so only one that is a slip of the pen is a problem. */
    private static void checkKey(Section entry, String key) {
        List<String> known = Stream.of(OWN_KEYS, TRANSLATED_KEYS, IGNORED_KEYS)
                .flatMap(List::stream)
                .toList();
        if (known.contains(key)) {
            return;
        }
        Optional<String> near = Spelling.nearest(key, known);
        if (near.isPresent() && Spelling.isSlip(key, near.get()) && !IGNORED_KEYS.contains(near.get())) {
            entry.get(key).problem("is not a setting; did you mean " + near.get() + "?");
        } else {
            entry.get(key).warning("is not a setting, and is ignored" + Spelling.suggestion(key, known));
        }
    }

    private void readProcess() {
        if (entry.get("command").node().isArray()) {
            List<String> words = Stream.concat(
                            entry.get("command").elements().stream(), entry.get("args").elements().stream())
                    .flatMap(word -> word.required().text().stream())
                    .toList();
            own.put("command", words.isEmpty() ? "" : words.getFirst());
            words.stream().skip(1).forEach(own.putArray("args")::add);
        }
        entry.get("environment").texts().forEach((name, value) -> member("env", name, value));
        // Codex passes these on if they are set.
        Section passed = entry.get("env_vars");
        (passed.node().isString() ? List.of(passed) : passed.elements())
                .stream()
                        .flatMap(variable ->
                                (variable.node().isObject() ? variable.get("name") : variable).string().stream())
                        .forEach(name -> member("env", name, "${" + name + ":-}"));
    }

    /** Allowing a tool in a client is no reason to let it past the gateway's policy. */
    private void noteGrants() {
        Stream.of("autoApprove", "alwaysAllow", "trust")
                .map(entry::get)
                .filter(grant -> Json.isTrue(grant.node()) || !grant.node().isEmpty())
                .forEach(grant -> grant.note("is left out: the policy decides what needs approval"));
    }

    private void readAddress() {
        Stream.of("serverUrl", "httpUrl").forEach(key -> entry.get(key).string().ifPresent(url -> own.put("url", url)));
        own.remove("type");
        for (String key : List.of("type", "transport", "transportType")) {
            Section type = entry.get(key).node().isObject() ? entry.get(key).get("type") : entry.get(key);
            switch (Identifiers.fold(type.string().orElse(""))) {
                case "sse" -> own.put("type", "sse");
                case "", "stdio", "local", "http", "streamablehttp", "remote", "openapi" -> {}
                default -> type.problem("must be stdio, http or sse");
            }
        }
        entry.get("http_headers").texts().forEach((name, value) -> member("headers", name, value));
        entry.get("env_http_headers")
                .texts()
                .forEach((name, variable) -> member(
                        "headers",
                        name,
                        "${" + variable + ":-" + Json.text(own.path("headers").path(name)) + "}"));
        entry.get("http_headers_helper").string().ifPresent(command -> own.put("headersHelper", command));
    }

    private void readAuth() {
        entry.get("bearer_token").string().ifPresent(this::bearer);
        entry.get("bearer_token_env_var").string().ifPresent(variable -> bearer("${" + variable + "}"));
        entry.get("scopes")
                .strings()
                .forEach(scope -> oauth().withArrayProperty("scopes").add(scope));
        Section auth = entry.get("auth");
        if (auth.node().isString() || auth.keys().isEmpty()) {
            return;
        }
        if (auth.get("CLIENT_ID").isPresent()) {
            auth.get("CLIENT_ID").string().ifPresent(id -> oauth().put("clientId", id));
            auth.get("CLIENT_SECRET").string().ifPresent(secret -> oauth().put("clientSecret", secret));
            auth.get("scopes")
                    .strings()
                    .forEach(scope -> oauth().withArrayProperty("scopes").add(scope));
            return;
        }
        switch (auth.get("type")
                .required()
                .oneOf(List.of("bearer", "headers", "oauth", "none"))
                .orElse("none")) {
            case "bearer" -> auth.get("token").required().string().ifPresent(this::bearer);
            case "headers" ->
                auth.get("headers").required().texts().forEach((name, value) -> member("headers", name, value));
            case "oauth" -> oauth().setAll(auth.node().asObject().deepCopy().without("type"));
            default -> {}
        }
    }

    private void readFilters() {
        if (!entry.get("enabled").bool().orElse(true)) {
            own.put("disabled", true);
        }
        merge("include", "includeTools", "enabled_tools", "allowedTools", "tools");
        merge("exclude", "excludeTools", "disabled_tools", "disabledTools");
        entry.node().path("tools").forEachEntry((tool, settings) -> {
            if (!settings.path("enabled").asBoolean(true)) {
                own.withArrayProperty("exclude").add(tool);
            }
        });
    }

    private void readTimeouts(Dialect client) {
        Section timeout = entry.get("timeout");
        if ((client == Dialect.CLINE || client == Dialect.ZED)
                && timeout.node().isNumber()
                && timeout.node().doubleValue() <= MAX_TIMEOUT_SECONDS) {
            seconds("timeout", "timeoutMs");
            timeout.note("is in seconds, and became timeoutMs: " + own.path("timeoutMs"));
        } else {
            timeout.integer(1, DAY_MS).ifPresent(ms -> {
                own.put(client == Dialect.OPENCODE ? "connectTimeoutMs" : "timeoutMs", ms);
                if (ms < 1000) {
                    timeout.warning("is read as %d milliseconds. If seconds are meant, write timeoutMs: %d"
                            .formatted(ms, ms * 1000));
                }
            });
        }
        entry.get("startup_timeout_ms").integer(1, DAY_MS).ifPresent(ms -> own.put("connectTimeoutMs", ms));
        seconds("startup_timeout_sec", "connectTimeoutMs");
        seconds("tool_timeout_sec", "timeoutMs");
    }

    private void seconds(String from, String to) {
        Section seconds = entry.get(from);
        double ms = seconds.node().isNumber() ? seconds.node().doubleValue() * 1000 : 0;
        if (ms >= 1 && ms <= DAY_MS) {
            own.put(to, Math.round(ms));
        } else if (seconds.isPresent()) {
            seconds.problem("must be a number of seconds, up to a day");
        }
    }

    /** Codex keeps settings for single tools under {@code tools}, which is then no list. */
    private void merge(String to, String... aliases) {
        List<Section> lists = Stream.concat(Stream.of(to), Stream.of(aliases))
                .filter(key -> !(key.equals("tools") && entry.get(key).node().isObject()))
                .map(entry::get)
                .filter(Section::isPresent)
                .toList();
        if (!lists.isEmpty()) {
            lists.stream().flatMap(list -> list.strings().stream()).forEach(own.putArray(to)::add);
        }
    }

    private void bearer(String token) {
        member("headers", "Authorization", token.matches("(?is)bearer .*") ? token : "Bearer " + token);
    }

    /** If the entry's own key holds no object, that is reported when it is read. */
    private void member(String key, String name, String value) {
        if (!own.has(key) || own.path(key).isObject()) {
            own.withObjectProperty(key).put(name, value);
        }
    }

    private ObjectNode oauth() {
        return OAuthDialects.settingsOf(own);
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
