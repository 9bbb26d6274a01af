package dev.codemode.connectors;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.oauth.Vault;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A server that cannot be used until it is known whose credentials it is to have: its entry has {@code perUser}, or
 * names a stored secret. A gateway {@linkplain #fill fills it in}. By itself it is a source that is unavailable.
 */
public final class ServerTemplate implements ToolSource {
    private static final Pattern SECRET_NAME = Pattern.compile("\\w[\\w.-]{0,99}");
    private static final String PLACEHOLDER = "${secret:";

    /** In these a user would choose which program runs, which file is read, or where the operator's own credentials go. */
    private static final List<String> NOT_FOR_USERS = List.of(
            "/command",
            "/cwd",
            "/envFile",
            "/oauth/issuer",
            "/oauth/tokenUrl",
            "/oauth/authorizationUrl",
            "/oauth/clientMetadataUrl");

    private static final List<String> ADDRESSES = List.of("url", "baseUrl", "openapi");
    private static final Pattern SECRET_AFTER_HOST = Pattern.compile(
            "(?is)(?:https?://(?:[^/?#]*@)?|\\$\\{(?!secret:))(?:(?!\\$\\{secret:)[^/?#@])++(?:[/?].*)?");

    /** Makes the source, from the entry as it is written. */
    interface Filler {
        Upstream fill(
                Map<String, String> secrets, Vault logins, BiConsumer<String, String> onSecret, boolean mayBeShared);
    }

    private final UnavailableSource unfilled;
    private final boolean isPerUser;
    private final boolean isMcp;
    private final Set<String> secretNames;
    private final Set<String> requiredSecrets;
    private final Filler filler;

    /** The reader has read the entry, with no secret. */
    ServerTemplate(String name, Section entry, EntryReader reader, Filler filler) {
        this.unfilled = new UnavailableSource(name, "it takes stored credentials, which only a gateway has");
        this.isPerUser = entry.get("perUser").bool().orElse(false);
        this.secretNames = Set.copyOf(reader.secretNames());
        this.requiredSecrets = Set.copyOf(reader.lackingSecrets());
        this.filler = filler;
        this.isMcp = entry.node().has("command") || entry.node().has("url");
        if (!secretNames.stream().allMatch(ServerTemplate::isSecretName)) {
            entry.problem("has a secret whose name is not 1 to 100 letters, digits, dots, dashes and underscores");
        }
        if (isPerUser) {
            checkPlaces(entry);
        }
    }

    public static boolean isSecretName(String name) {
        return SECRET_NAME.matcher(name).matches();
    }

    static boolean isNeededFor(Section entry) {
        return entry.get("perUser").bool().orElse(false)
                || Json.write(entry.node()).contains(PLACEHOLDER);
    }

    /** Whether each user is to have a source of their own. If not, all share the owner's. */
    public boolean isPerUser() {
        return isPerUser;
    }

    /** Whether it is an MCP server, which may have prompts and resources. */
    public boolean isMcp() {
        return isMcp;
    }

    /** The stored secrets that its entry names. */
    public Set<String> secretNames() {
        return secretNames;
    }

    /** Those of them that have no fallback. */
    public Set<String> requiredSecrets() {
        return requiredSecrets;
    }

    /**
     * A new source, which starts nothing.
     *
     * @param onSecret is told of each value that is a secret, by a label
     * @param mayBeShared whether other gateways of this process may have the same source, as far as the entry allows
     */
    public Upstream fill(
            Map<String, String> secrets, Vault logins, BiConsumer<String, String> onSecret, boolean mayBeShared) {
        SecretSpotter spotter = new SecretSpotter(onSecret);
        secrets.forEach((name, value) -> {
            spotter.addCredential("$secret:" + name, value);
            spotter.add("$secret:" + name + " in an address", Urls.encode(value));
        });
        return filler.fill(secrets, logins, onSecret, mayBeShared);
    }

    @Override
    public String name() {
        return unfilled.name();
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return unfilled.listing();
    }

    @Override
    public ToolResult call(ToolCall call) {
        return unfilled.call(call);
    }

    private static void checkPlaces(Section entry) {
        if (Json.isTrue(entry.get("shared").node())) {
            entry.get("perUser").problem("cannot go with shared");
        }
        Stream<String> anywhere = NOT_FOR_USERS.stream()
                .filter(place -> Json.text(entry.node().at(place)).contains(PLACEHOLDER))
                .map(place -> place.substring(1).replace('/', '.'));
        Stream<String> inHost = ADDRESSES.stream().filter(key -> {
            String address = Json.text(entry.node().path(key));
            return address.contains(PLACEHOLDER)
                    && !SECRET_AFTER_HOST.matcher(address).matches();
        });
        Stream<String> origins = Stream.of("apiOrigins")
                .filter(key -> entry.node().path(key).toString().contains(PLACEHOLDER));
        Stream<String> programs = entry.node()
                .path("commands")
                .propertyStream()
                .filter(tool -> Json.text(tool.getValue().at("/command/0")).contains(PLACEHOLDER))
                .map(tool -> "commands." + tool.getKey());
        Stream.of(anywhere, inHost, origins, programs)
                .flatMap(Function.identity())
                .forEach(place -> entry.problem(
                        "has a secret in %s, with which each user would choose a program, a file or a host"
                                .formatted(place)));
    }
}
