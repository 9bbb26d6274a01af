package dev.codemode.runtime;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolSource;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Script;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** The servers and their tools. A server is connected when something first needs it. */
final class ToolDirectory implements AutoCloseable {
    /** How long a server that is starting may hold up what concerns all servers. It is granted once, not each time. */
    static final Duration BRIEF = Duration.ofSeconds(5);

    /** Long enough for each server's own timeout to decide. */
    static final Duration PATIENT = Duration.ofDays(1);

    /** The servers that answered, and why each of the others did not. */
    record Survey(List<Server> servers, Map<ServerName, String> missing) {
        List<NamedTool> tools() {
            return servers.stream().flatMap(server -> server.tools().stream()).toList();
        }
    }

    private record Named(CompletableFuture<ToolSource.Listing> listing, CompletableFuture<Server> server) {
        @SuppressWarnings("ReferenceEquality") // A source hands out one future for as long as its listing stands.
        boolean isFor(CompletableFuture<ToolSource.Listing> current) {
            return listing == current;
        }
    }

    private final Map<ServerName, ToolSource> sources = new LinkedHashMap<>();
    private final Map<ServerName, Named> named = new ConcurrentHashMap<>();
    private final Map<ServerName, Long> startingSince = new ConcurrentHashMap<>();
    private final Policy policy;

    ToolDirectory(List<ToolSource> sources, Policy policy) {
        List<ServerName> names =
                ServerName.allocate(sources.stream().map(ToolSource::name).toList());
        for (int i = 0; i < names.size(); i++) {
            this.sources.put(names.get(i), sources.get(i));
        }
        this.policy = policy;
    }

    List<ServerName> names() {
        return List.copyOf(sources.keySet());
    }

    /** The server with this name, identifier or path; else the only one whose name differs just in style. */
    Optional<ServerName> find(String spelling) {
        List<ServerName> exact = names().stream()
                .filter(name ->
                        List.of(name.exact(), name.identifier(), name.path()).contains(spelling))
                .toList();
        List<ServerName> candidates = exact.isEmpty()
                ? names().stream()
                        .filter(name -> Identifiers.fold(name.exact()).equals(Identifiers.fold(spelling)))
                        .toList()
                : exact.subList(0, 1);
        return candidates.size() == 1 ? Optional.of(candidates.getFirst()) : Optional.empty();
    }

    List<Script.Namespace> namespaces() {
        return names().stream()
                .map(name -> new Script.Namespace(name.exact(), name.identifier(), name.isGlobal()))
                .toList();
    }

    /** The server that a callee such as {@code github.list_issues} or {@code tools.my server.get-x} belongs to. */
    Optional<ServerName> serverIn(String callee) {
        return names().stream()
                .filter(name -> Stream.of(name.path(), "tools." + name.exact(), "tools." + name.identifier())
                        .anyMatch(prefix -> callee.startsWith(prefix + ".")))
                .findFirst();
    }

    ToolSource source(ServerName name) {
        return Objects.requireNonNull(sources.get(name));
    }

    /** Starts connecting, and does not wait. */
    void anticipate(ServerName name) {
        var _ = connect(name);
    }

    /** All of the server's tools, the denied ones too. */
    Server await(ServerName name) throws Refusal, InterruptedException {
        try {
            return connect(name).get();
        } catch (ExecutionException e) {
            throw unavailable(name, SourceException.from(e));
        }
    }

    boolean isVisible(NamedTool tool) {
        return !policy.hides(tool);
    }

    Server withoutDenied(Server server) {
        return server.only(this::isVisible);
    }

    /** What the agent may see of these servers. */
    Survey visible(List<ServerName> names, Duration patience) throws InterruptedException {
        Survey all = survey(names, patience);
        return new Survey(all.servers().stream().map(this::withoutDenied).toList(), all.missing());
    }

    Survey survey(List<ServerName> names, Duration patience) throws InterruptedException {
        Map<ServerName, CompletableFuture<Server>> connecting = new LinkedHashMap<>();
        names.forEach(name -> connecting.put(name, connect(name)));
        Survey survey = new Survey(new ArrayList<>(), new LinkedHashMap<>());
        for (Map.Entry<ServerName, CompletableFuture<Server>> entry : connecting.entrySet()) {
            long waited = System.nanoTime() - startingSince.getOrDefault(entry.getKey(), System.nanoTime());
            try {
                survey.servers().add(entry.getValue().get(patience.toNanos() - waited, NANOSECONDS));
            } catch (ExecutionException e) {
                survey.missing().put(entry.getKey(), SourceException.from(e).getMessage());
            } catch (TimeoutException _) {
                survey.missing().put(entry.getKey(), "it is still starting");
            }
        }
        return survey;
    }

    static Refusal unavailable(ServerName name, SourceException cause) {
        return new Refusal(
                ErrorCode.TOOL_UNAVAILABLE,
                "The server %s is unavailable: %s".formatted(name.exact(), cause.getMessage()),
                "");
    }

    @Override
    public void close() {
        try (ExecutorService together = Executors.newVirtualThreadPerTaskExecutor()) {
            sources.values().forEach(source -> together.execute(source::close));
        }
    }

    /** Names a listing once, and again only when the source has a new one. */
    private CompletableFuture<Server> connect(ServerName name) {
        CompletableFuture<ToolSource.Listing> listing = source(name).listing();
        return named.compute(name, (_, known) -> {
                    if (known != null && known.isFor(listing)) {
                        return known;
                    }
                    startingSince.putIfAbsent(name, System.nanoTime());
                    return new Named(listing, listing.thenApply(tools -> {
                        startingSince.remove(name);
                        return Server.of(name, tools);
                    }));
                })
                .server();
    }
}
