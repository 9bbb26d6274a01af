package dev.codemode.connectors;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.config.internal.WorkingDirectory;
import dev.codemode.connectors.http.Credentials;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Network;
import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.http.internal.Passwords;
import dev.codemode.connectors.mcp.McpServer;
import dev.codemode.connectors.mcp.McpSource;
import dev.codemode.connectors.oauth.Account;
import dev.codemode.connectors.oauth.OAuthSettings;
import dev.codemode.connectors.openapi.OpenApi;
import dev.codemode.connectors.openapi.OpenApiSource;
import dev.codemode.connectors.openapi.internal.ApiAccess;
import dev.codemode.connectors.process.CommandSource;
import dev.codemode.connectors.process.ServerCommand;
import dev.codemode.protocol.Revisions;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** Makes a source of one server's entry. */
final class EntryReader {
    private static final int CONNECT_TIMEOUT_MS = 20_000;
    private static final int POLL_MS = 15_000;
    private static final int DAY_MS = 86_400_000;
    private static final List<String> KINDS = List.of("command", "url", "openapi", "commands");

    private final String name;
    private final Section entry;
    private final Surroundings surroundings;
    private final Variables variables;
    private final SecretSpotter spotter;
    private final Bounds bounds;
    private final EntryEnvironment env;
    private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private final List<ServerCommand> commands = new ArrayList<>();
    private Optional<Account> account = Optional.empty();

    /**
     * @param passedToAll the further variables that every server inherits
     * @param secrets the stored ones that are at hand, by name
     */
    EntryReader(
            String name,
            Section entry,
            List<Glob> passedToAll,
            Surroundings surroundings,
            Map<String, String> secrets) {

        this.name = name;
        this.entry = entry;
        this.surroundings = surroundings;
        this.variables = new Variables(surroundings.environment(), surroundings.directory());
        variables.useSecrets(secrets);
        this.spotter = new SecretSpotter(surroundings.secrets());
        this.bounds = new Bounds(
                millis("connectTimeoutMs", CONNECT_TIMEOUT_MS),
                entry.get("timeoutMs").isPresent() ? millis("timeoutMs", DAY_MS) : Bounds.FOR_EVER,
                millis("pollMs", POLL_MS),
                surroundings.maxResultBytes());
        this.env = new EntryEnvironment(entry, passedToAll, surroundings.environment(), variables, spotter);
    }

    Upstream read() {
        // A client may keep no more than the switch, for a server that it knows from elsewhere.
        boolean isStub =
                entry.get("disabled").bool().orElse(false) && KINDS.stream().noneMatch(entry.node()::has);
        var _ = entry.get("tags").strings();
        var _ = entry.get("shared").bool();

        headers.putAll(values("headers"));
        // This is how a header is sent only if its variable is set.
        headers.entrySet()
                .removeIf(header -> header.getValue().isBlank()
                        && Json.text(entry.get("headers").get(header.getKey()).node())
                                .endsWith(":-}"));
        variables.used().forEach(spotter::considerVariable);
        Optional<ToolSource> source = isStub ? Optional.empty() : source();
        variables.used().forEach((variable, value) -> spotter.consider("$" + variable, variable, value));
        ConfiguredSource.Rules rules = ConfiguredSource.Rules.read(entry);
        Optional<String> obstacle = variables.lacking().map(what -> "its configuration uses " + what);
        String identity = Json.digest(List.of(entry.node(), env.own(), variables.used(), bounds, obstacle)
                .toString());
        return new Upstream(
                name,
                entry.node(),
                identity,
                source.filter(_ -> variables.isComplete())
                        .<ToolSource>map(usable -> new ConfiguredSource(usable, rules, bounds, identity))
                        .orElseGet(() -> new UnavailableSource(
                                name,
                                obstacle.orElse(
                                        variables.lackingSecrets().isEmpty()
                                                ? "its entry is incomplete"
                                                : "it lacks a secret"))),
                obstacle,
                account);
    }

    /** After {@link #read}: the stored secrets that the entry names. */
    Set<String> secretNames() {
        return variables.secretNames();
    }

    /** After {@link #read}: those of them that it cannot do without, and was not given. */
    Set<String> lackingSecrets() {
        return variables.lackingSecrets();
    }

    /**
     * After {@link #read}: all beside the entry's identity that its source was made from.
     *
     * @param isExact whether to include where its processes run, and their search path and terminal
     */
    String circumstances(boolean isExact) {
        Map<String, String> network = new TreeMap<>(env.whole());
        network.keySet().retainAll(Network.VARIABLES);
        return Json.digest(List.of(
                        variables.places(),
                        network,
                        commands.stream()
                                .map(command -> command.circumstances(isExact))
                                .toList())
                .toString());
    }

    /** After {@link #read}: changes when the code that the entry starts is edited. */
    String code() {
        return commands.stream().map(ServerCommand::code).toList().toString();
    }

    private Optional<ToolSource> source() {
        List<String> kinds = KINDS.stream().filter(entry.node()::has).toList();
        if (kinds.size() != 1) {
            entry.problem(
                    kinds.isEmpty()
                            ? "needs a command, a url, openapi or commands"
                            : "cannot have both " + String.join(" and ", kinds));
            return Optional.empty();
        }
        String revision = entry.get("protocolVersion").oneOf(Revisions.ALL).orElse("");
        return switch (kinds.getFirst()) {
            case "command" ->
                Optional.of(new McpSource(
                        McpServer.process(name, command(commandLine()), revision, bounds), surroundings.client()));
            case "url" ->
                url(entry.get("url"))
                        .map(url -> new McpSource(
                                McpServer.remote(
                                        name,
                                        endpoints(url, true).apply(url),
                                        entry.node().has("type"),
                                        revision,
                                        bounds),
                                surroundings.client()));
            case "openapi" -> openApi();
            default ->
                Optional.of(new CommandSource(
                        name, CommandTools.read(entry.get("commands"), variables), command(List.of()), bounds));
        };
    }

    private List<String> commandLine() {
        List<String> words = new ArrayList<>();
        words.add(variables.expandWord(entry.get("command").string().orElse("?")));
        if (words.getFirst().isBlank() && variables.isComplete()) {
            entry.get("command").problem("is empty");
        }
        entry.get("args")
                .elements()
                .forEach(argument -> words.add(
                        variables.expandWord(argument.required().text().orElse(""))));
        spotter.considerArguments(entry.path() + ".args", words.subList(1, words.size()));
        return words;
    }

    private ServerCommand command(List<String> words) {
        return command(words, env.own());
    }

    private ServerCommand command(List<String> words, Map<String, String> own) {
        ServerCommand command = new ServerCommand(
                words, path(entry.get("cwd")).orElse(WorkingDirectory.get()), surroundings.environment(), own);
        commands.add(command);
        return command;
    }

    private Optional<ToolSource> openApi() {
        Section location = entry.get("openapi");
        Optional<URI> document = variables.expand(location.string().orElse("")).matches("(?is)https?:.*")
                ? url(location)
                : path(location).map(Path::toUri);
        Optional<URI> base = url(entry.get("baseUrl"));
        Map<String, String> query = values("query");
        Map<String, String> credentials = entry.get("credentials").texts();
        credentials.replaceAll((_, value) -> variables.expand(value));
        credentials.forEach((scheme, value) ->
                spotter.addCredential(entry.get("credentials").get(scheme).path(), value));
        List<URI> origins = entry.get("apiOrigins").elements().stream()
                .flatMap(origin -> url(origin).stream())
                .toList();
        if (entry.get("oauth").node().isObject() && base.isEmpty()) {
            entry.get("baseUrl").required();
        }
        return document.map(found -> {
            Function<URI, Endpoint> endpoints = endpoints(
                    base.orElse(found), base.isPresent() && entry.get("oauth").isPresent());
            return new OpenApiSource(
                    new OpenApi(name, found, base, query, headers.keySet(), endpoints, bounds),
                    new ApiAccess(
                            credentials,
                            headers.getOrDefault("Cookie", ""),
                            account,
                            origins,
                            entry.get("referenceHosts").globs(),
                            entry.get("redirectHosts").globs(),
                            Network.of(env.whole())));
        });
    }

    /** OAuth is what a server gets that asks for credentials and has none configured. */
    private Function<URI, Endpoint> endpoints(URI url, boolean mayUseOAuth) {
        Map<String, String> elsewhere = Map.copyOf(headers);
        Urls.userInfo(url).ifPresent(pair -> headers.putIfAbsent("Authorization", Passwords.basic(pair)));
        Network network = Network.of(env.whole());
        Optional<String> helper = entry.get("headersHelper").string();
        OAuthSettings settings = OAuthSettings.read(entry.get("oauth"), variables::expand);
        spotter.add(entry.path() + ".oauth.clientSecret", settings.clientSecret());
        if (mayUseOAuth
                && !headers.containsKey("Authorization")
                && (entry.get("oauth").isPresent() ? entry.get("oauth").node().asBoolean(true) : helper.isEmpty())) {
            account = Optional.of(new Account(name, url, settings, surroundings.tokens(), spotter::add, network));
        }
        Credentials login = account.<Credentials>map(known -> known).orElse(Credentials.NONE);
        Credentials credentials =
                helper.map(line -> headersHelper(line, url, login)).orElse(login);
        List<Glob> redirectHosts = entry.get("redirectHosts").globs();
        // The password in an address is for that address, and not for an API that a document there names.
        return address -> new Endpoint(
                        address,
                        new Endpoint(url, Map.of()).covers(address) ? headers : elsewhere,
                        credentials,
                        redirectHosts)
                .over(network);
    }

    /** It is the user's own command and no server, so it gets the whole environment, as it does in Claude Code. */
    private Credentials headersHelper(String line, URI url, Credentials login) {
        Map<String, String> environment = env.whole();
        environment.put("CLAUDE_CODE_MCP_SERVER_NAME", name);
        environment.put("CLAUDE_CODE_MCP_SERVER_URL", url.toString());
        return new HeadersHelper(
                line,
                command(List.of(), environment),
                login,
                (header, value) -> spotter.consider(entry.path() + ".headersHelper." + header, header, value));
    }

    private Optional<URI> url(Section section) {
        Optional<String> text = section.string().map(variables::expandAddress);
        Optional<URI> url = text.flatMap(Urls::parse);
        if (text.isPresent() && url.isEmpty() && variables.isComplete()) {
            section.problem("must be a whole address that starts with http:// or https://");
        }
        url.ifPresent(address -> spotter.considerUrl(section.path(), address));
        return url;
    }

    private Optional<Path> path(Section section) {
        try {
            return section.string().map(variables::path);
        } catch (InvalidPathException _) {
            section.problem("is not a path");
            return Optional.empty();
        }
    }

    private Map<String, String> values(String key) {
        Map<String, String> values = entry.get(key).texts();
        values.replaceAll((_, value) -> variables.expand(value));
        values.forEach(
                (member, value) -> spotter.consider(entry.get(key).get(member).path(), member, value));
        return values;
    }

    private Duration millis(String key, int usual) {
        return Duration.ofMillis(entry.get(key).integer(1, DAY_MS).orElse(usual));
    }
}
