package dev.codemode.runtime.internal.tools;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.Upstream;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.Subset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The configured servers, for a person: listing them, testing them, and suggesting marks. */
public record ConfiguredServers(
        List<Upstream> configured,
        ToolDirectory directory,
        RuleCoverage coverage,
        CallStatistics statistics,
        Secrets secrets,
        Identity user) {
    private static final int TESTED_TOGETHER = 8;

    /** What came of asking one server for its tools. One that is not in use has neither tools nor an error. */
    private record Probe(String name, Optional<Server> server, Optional<String> error, long ms) {}

    public JsonNode list() {
        ArrayNode list = Json.array();
        for (Upstream server : configured) {
            ObjectNode described = list.addObject()
                    .put("name", server.name())
                    .put("type", server.kind())
                    .put("target", server.target());
            server.tags().forEach(described.put("disabled", server.isDisabled()).putArray("tags")::add);
        }
        return secrets.redact(list);
    }

    public JsonNode health() throws InterruptedException {
        ToolDirectory.Survey survey = directory.visibleSoFar(directory.names(), Duration.ZERO);
        ArrayNode all = Json.array();
        directory.names().forEach(name -> all.add(health(name, survey)));
        return secrets.redact(all);
    }

    private JsonNode health(ServerName name, ToolDirectory.Survey survey) {
        Optional<CallStatistics.Contacts> seen = statistics.of(name.exact(), userOf(name));
        Optional<ToolSource.Outage> outage = directory.source(name).lastOutage();
        // One that is being tried again is down until that has worked.
        String problem = outage.filter(known -> !known.isOver())
                .map(ToolSource.Outage::reason)
                .or(() -> Optional.ofNullable(survey.missing().get(name)))
                .orElse(seen.map(contacts -> contacts.latest().problem()).orElse(""));
        ObjectNode health = Json.object()
                .put("name", name.exact())
                .put(
                        "status",
                        problem.equals(ToolDirectory.STILL_STARTING)
                                ? "starting"
                                : !problem.isEmpty() ? "failing" : seen.isPresent() ? "ok" : "idle");
        survey.servers().stream()
                .filter(server -> server.name().equals(name))
                .forEach(server -> health.put("tools", server.tools().size()));
        seen.map(CallStatistics.Contacts::calls)
                .filter(calls -> calls.count() > 0)
                .ifPresent(calls -> health.put("calls", calls.count())
                        .put("unanswered", calls.unanswered())
                        .put("meanMs", calls.total().dividedBy(calls.count()).toMillis()));
        seen.flatMap(CallStatistics.Contacts::lastTest)
                .ifPresent(test -> health.put("testedAt", test.at().toString())
                        .put("testMs", test.took().toMillis()));
        outage.ifPresent(known -> health.put("restarts", known.restarts()));
        // What a server wrote as it died may be about anybody's call.
        if (user.isAdmin() || directory.isPersonal(name)) {
            Optional.of(problem).filter(text -> !text.isEmpty()).ifPresent(text -> health.put("error", text));
            Stream.concat(
                            seen.flatMap(CallStatistics.Contacts::lastFailure).stream(),
                            outage
                                    .map(known -> new CallStatistics.Contact(known.at(), known.reason(), Duration.ZERO))
                                    .stream())
                    .max(Comparator.comparing(CallStatistics.Contact::at))
                    .ifPresent(last -> health.put("lastError", last.problem())
                            .put("lastErrorAt", last.at().toString()));
        }
        return health;
    }

    /** Whose statistics those of the server are. */
    private String userOf(ServerName name) {
        return directory.isPersonal(name) ? user.name() : "";
    }

    public JsonNode test(List<String> names) throws InterruptedException {
        ArrayNode results = Json.array();
        for (Probe probe : probe(names)) {
            ObjectNode result = results.addObject().put("name", probe.name());
            if (probe.server().isPresent()) {
                Server server = probe.server().get();
                result.put("status", "ok").put("tools", server.tools().size()).put("ms", probe.ms());
                long missed = coverage.missedByDestructive(server);
                if (missed > 0) {
                    result.put("missedByDestructive", missed);
                }
                ToolSource source = directory.source(server.name());
                source.warnings()
                        .forEach(warning -> result.withArrayProperty("warnings").add(warning));
                source.neededCredentials()
                        .forEach(need -> result.withArrayProperty("credentials").add(need));
            } else if (probe.error().isPresent()) {
                result.put("status", "failed").put("error", probe.error().get()).put("ms", probe.ms());
            } else {
                result.put("status", "disabled");
            }
        }
        return secrets.redact(results);
    }

    public List<String> unmatchedRules() {
        return coverage.unmatchedRules().stream().map(secrets::redact).toList();
    }

    /** From the servers themselves, since what is suggested may be written down. */
    public List<MarkSuggestions> suggestMarks(List<String> names) throws InterruptedException {
        List<MarkSuggestions> suggestions = new ArrayList<>();
        for (Probe probe : probe(names)) {
            if (probe.server().isPresent()) {
                List<Tool> tools = probe.server().get().tools().stream()
                        .map(NamedTool::tool)
                        .toList();
                suggestions.add(MarkSuggestions.of(probe.name(), tools, secrets));
            } else if (probe.error().isPresent() || !names.isEmpty()) {
                suggestions.add(MarkSuggestions.unavailable(
                        probe.name(), secrets.redact(probe.error().orElse("it is disabled"))));
            }
        }
        return suggestions;
    }

    private List<Probe> probe(List<String> names) throws InterruptedException {
        Subset.require("server", names, names());
        Semaphore turns = new Semaphore(TESTED_TOGETHER, true);
        List<Future<Probe>> started = configured.stream()
                .filter(server -> names.isEmpty() || names.contains(server.name()))
                .map(server -> Detached.start(() -> probe(server, turns)))
                .toList();
        List<Probe> probes = new ArrayList<>();
        for (Future<Probe> probe : started) {
            probes.add(Detached.await(probe));
        }
        return probes;
    }

    private Probe probe(Upstream server, Semaphore turns) throws InterruptedException {
        Optional<ServerName> name =
                directory.exactly(server.name()).filter(found -> found.exact().equals(server.name()));
        if (name.isEmpty()) {
            return new Probe(server.name(), Optional.empty(), Optional.empty(), 0);
        }
        turns.acquire();
        long start = System.nanoTime();
        try {
            Server tools = directory.awaitAfresh(name.get());
            statistics.testEnded(server.name(), userOf(name.get()), "", Duration.ofMillis(millisSince(start)));
            return new Probe(server.name(), Optional.of(tools), Optional.empty(), millisSince(start));
        } catch (Refusal e) {
            String error = e.failure().message().replaceFirst("^The server .*? is unavailable: ", "");
            statistics.testEnded(server.name(), userOf(name.get()), error, Duration.ofMillis(millisSince(start)));
            return new Probe(server.name(), Optional.empty(), Optional.of(error), millisSince(start));
        } finally {
            directory.source(name.get()).rest();
            turns.release();
        }
    }

    private static long millisSince(long nanoTime) {
        return NANOSECONDS.toMillis(System.nanoTime() - nanoTime);
    }

    private List<String> names() {
        return configured.stream().map(Upstream::name).toList();
    }
}
