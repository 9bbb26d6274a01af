package dev.codemode.runtime.internal.tools;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolSource;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.credentials.CredentialedSource;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Script;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Stream;

/** The servers and their tools. A server is connected when something first needs it. */
public final class ToolDirectory {
    /** How long a server that is starting may hold up what concerns all servers. It is granted once, not each time. */
    public static final Duration BRIEF = Duration.ofSeconds(5);

    /** Long enough for each server's own timeout to decide. */
    static final Duration PATIENT = Duration.ofDays(1);

    public static final String STILL_STARTING = "it is still starting";

    private static final int STARTED_TOGETHER = 8;

    /** The servers that answered, and why each of the others did not. */
    public record Survey(List<Server> servers, Map<ServerName, String> missing) {
        public List<NamedTool> tools() {
            return servers.stream().flatMap(server -> server.tools().stream()).toList();
        }

        List<String> problems() {
            return missing.entrySet().stream()
                    .map(why -> "%s is unavailable: %s".formatted(why.getKey().path(), why.getValue()))
                    .toList();
        }
    }

    private final Map<ServerName, ServerLink> links;
    private final Map<String, ServerName> namesBySpelling;
    private final List<ServerName> names;
    private final List<Script.Namespace> namespaces;
    private final Semaphore turnsToStart;
    private final ToolLists lists;
    private final Policy policy;

    /**
     * What an earlier directory knows about the same sources is taken over.
     *
     * @param onListed is told whenever a server has said what its tools are, and must not block
     */
    public ToolDirectory(
            List<ToolSource> sources, ToolLists lists, Runnable onListed, Optional<ToolDirectory> earlier) {
        this.links = new LinkedHashMap<>();
        this.namesBySpelling = new HashMap<>();
        this.turnsToStart = new Semaphore(STARTED_TOGETHER, true);
        this.names = ServerName.allocate(sources.stream().map(ToolSource::name).toList());
        for (int i = 0; i < names.size(); i++) {
            ServerName name = names.get(i);
            ToolSource source = sources.get(i);
            links.put(
                    name,
                    earlier.map(old -> old.links.get(name))
                            .filter(link -> link.source().equals(source))
                            .orElseGet(() -> new ServerLink(name, source, lists, onListed)));
            Stream.of(name.exact(), name.identifier(), name.path())
                    .forEach(spelling -> namesBySpelling.putIfAbsent(spelling, name));
        }
        this.namespaces = names.stream()
                .map(name -> new Script.Namespace(name.exact(), name.identifier(), name.isGlobal()))
                .toList();
        this.lists = lists;
        this.policy = new Policy(List.of(), false);
    }

    private ToolDirectory(ToolDirectory all, Policy policy, String user) {
        this.links = new LinkedHashMap<>(all.links);
        links.replaceAll((_, link) -> link.of(user));
        this.namesBySpelling = all.namesBySpelling;
        this.names = all.names;
        this.namespaces = all.namespaces;
        this.turnsToStart = all.turnsToStart;
        this.lists = all.lists;
        this.policy = policy;
    }

    /** The servers as this user has them, of which only the tools are visible that their policy does not deny. */
    public ToolDirectory under(Policy other, Identity user) {
        return new ToolDirectory(this, other, user.name());
    }

    /** Whether each user has the server to themselves. */
    public boolean isPersonal(ServerName name) {
        return CredentialedSource.isPerUser(source(name));
    }

    public List<ServerName> names() {
        return names;
    }

    /** Without the servers of which the policy is known to deny every tool. Starts nothing. */
    public List<ServerName> namesInUse() {
        // Stored lists are in the database, which need not be open yet.
        return policy.deniesAnything()
                ? names.stream().filter(name -> !isWhollyDenied(name)).toList()
                : names;
    }

    public Optional<ServerName> exactly(String spelling) {
        return Optional.ofNullable(namesBySpelling.get(spelling));
    }

    /** The server with this name, identifier or path; else the only one whose name differs just in style. */
    public Optional<ServerName> find(String spelling) {
        return exactly(spelling).or(() -> {
            List<ServerName> similar = names.stream()
                    .filter(name -> Identifiers.fold(name.exact()).equals(Identifiers.fold(spelling)))
                    .toList();
            return similar.size() == 1 ? Optional.of(similar.getFirst()) : Optional.empty();
        });
    }

    public List<Script.Namespace> namespaces() {
        return namespaces;
    }

    /** The server that a callee such as {@code github.list_issues} or {@code tools.my server.get-x} belongs to. */
    public Optional<ServerName> serverIn(String callee) {
        return names().stream()
                .filter(name -> Stream.of(name.path(), "tools." + name.exact(), "tools." + name.identifier())
                        .anyMatch(prefix -> callee.startsWith(prefix + ".")))
                .findFirst();
    }

    public ToolSource source(ServerName name) {
        return link(name).source();
    }

    /** Starts connecting, and does not wait. */
    public void anticipate(ServerName name) {
        var _ = link(name).live();
    }

    /** Starts asking each server whose tools are not known, and does not wait. */
    public void discoverAll() {
        for (ServerName name : names) {
            var _ = discover(name);
        }
    }

    /** All of the server's tools, if they are known. Starts nothing. */
    Optional<Server> lastSeen(ServerName name) {
        return link(name).lastSeen();
    }

    void forgetStoredLists() {
        lists.forgetAll();
        sources().forEach(ToolSource::outdate);
    }

    /** All of the server's tools, the denied ones too, from the server itself. */
    public Server await(ServerName name) throws Refusal, InterruptedException {
        try {
            return link(name).live().get();
        } catch (ExecutionException e) {
            throw unavailable(name, SourceException.from(e));
        }
    }

    Server awaitAfresh(ServerName name) throws Refusal, InterruptedException {
        var _ = source(name).freshListing();
        return await(name);
    }

    /** Whether the server itself has said what its tools are. It is started, and waited for briefly. */
    public boolean isLive(ServerName name) throws InterruptedException {
        return !gather(List.of(name), BRIEF, server -> link(server).live())
                .servers()
                .isEmpty();
    }

    public boolean isVisible(NamedTool tool) {
        return !policy.hides(tool);
    }

    public Server withoutDenied(Server server) {
        return server.only(this::isVisible);
    }

    /** What the agent may see of these servers. Only those whose tools are not known are started. */
    public Survey visible(List<ServerName> wanted, Duration patience) throws InterruptedException {
        return withoutDenied(survey(wanted, patience));
    }

    /** Like {@link #visible}, from the servers themselves. */
    public Survey visibleLive(List<ServerName> wanted, Duration patience) throws InterruptedException {
        return withoutDenied(gather(wanted, patience, name -> link(name).live()));
    }

    /** Like {@link #visible}, but without starting again one that has failed. */
    public Survey visibleSoFar(List<ServerName> wanted, Duration patience) throws InterruptedException {
        return withoutDenied(gather(wanted, patience, name -> link(name).known().orElseGet(() -> discover(name))));
    }

    /** Like {@link #visible}, of only those servers whose tools are known or on their way. Starts none. */
    Survey visibleIfAsked(Duration patience) throws InterruptedException {
        Map<ServerName, CompletableFuture<Server>> asked = new LinkedHashMap<>();
        names.forEach(name -> link(name).known().ifPresent(answer -> asked.put(name, answer)));
        return withoutDenied(
                gather(List.copyOf(asked.keySet()), patience, name -> Objects.requireNonNull(asked.get(name))));
    }

    public Survey survey(List<ServerName> wanted, Duration patience) throws InterruptedException {
        return gather(wanted, patience, this::discover);
    }

    /** Brings what is known of the server's prompts and resources up to date. */
    CompletableFuture<?> updateOfferings(ServerName name, boolean isRequested) {
        return link(name).updateOfferings(turnsToStart, keepsRunning(), isRequested);
    }

    public static Refusal unavailable(ServerName name, SourceException cause) {
        return new Refusal(
                ErrorCode.TOOL_UNAVAILABLE,
                "The server %s is unavailable: %s".formatted(name.exact(), cause.getMessage()),
                "");
    }

    /** The server and the rest of a path such as {@code my.server.get-x}, whose first dot may be part of a name. */
    public Optional<Map.Entry<ServerName, String>> split(String path) {
        for (int dot = path.indexOf('.'); dot > 0; dot = path.indexOf('.', dot + 1)) {
            Optional<ServerName> server = find(path.substring(0, dot));
            if (server.isPresent()) {
                return Optional.of(Map.entry(server.get(), path.substring(dot + 1)));
            }
        }
        return Optional.empty();
    }

    /**
     * The tool at a path as an expression, in which the names stay text. A wrong one is explained when it is called.
     */
    public String spell(String path) {
        String[] parts = split(path)
                .map(found -> new String[] {found.getKey().exact(), found.getValue()})
                .orElseGet(() -> path.split("\\.", 2));
        return Stream.of(parts).map(part -> "[" + Json.quote(part) + "]").collect(joining("", "tools", ""));
    }

    public List<ToolSource> sources() {
        return links.values().stream().map(ServerLink::source).toList();
    }

    private boolean isWhollyDenied(ServerName name) {
        return policy.hidesAllOf(name)
                || lastSeen(name)
                        .filter(server -> !server.tools().isEmpty()
                                && server.tools().stream().noneMatch(this::isVisible))
                        .isPresent();
    }

    private Survey withoutDenied(Survey all) {
        return new Survey(all.servers().stream().map(this::withoutDenied).toList(), all.missing());
    }

    private Survey gather(
            List<ServerName> wanted, Duration patience, Function<ServerName, CompletableFuture<Server>> ask)
            throws InterruptedException {
        Map<ServerName, CompletableFuture<Server>> answers = new LinkedHashMap<>();
        wanted.forEach(name -> answers.put(name, ask.apply(name)));
        Survey survey = new Survey(new ArrayList<>(), new LinkedHashMap<>());
        for (Map.Entry<ServerName, CompletableFuture<Server>> answer : answers.entrySet()) {
            try {
                survey.servers()
                        .add(answer.getValue()
                                .get(
                                        patience.minus(link(answer.getKey()).waited())
                                                .toNanos(),
                                        NANOSECONDS));
            } catch (ExecutionException e) {
                survey.missing().put(answer.getKey(), SourceException.from(e).getMessage());
            } catch (TimeoutException _) {
                survey.missing().put(answer.getKey(), STILL_STARTING);
            }
        }
        return survey;
    }

    private CompletableFuture<Server> discover(ServerName name) {
        return link(name).discover(turnsToStart, keepsRunning());
    }

    /** A few servers are left running, for the calls to come. Hundreds would fill the machine's memory. */
    private boolean keepsRunning() {
        return names.size() <= STARTED_TOGETHER;
    }

    ServerLink link(ServerName name) {
        return Objects.requireNonNull(links.get(name));
    }
}
