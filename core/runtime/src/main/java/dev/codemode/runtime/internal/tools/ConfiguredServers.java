package dev.codemode.runtime.internal.tools;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.ServerName;
import dev.codemode.connectors.Upstream;
import dev.codemode.connectors.oauth.Account;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.Subset;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The configured servers, for a person: listing them, testing them, and logging in. */
public record ConfiguredServers(
        List<Upstream> configured, ToolDirectory directory, CallStatistics statistics, Secrets secrets, Identity user) {
    private static final int TESTED_TOGETHER = 8;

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
        for (ServerName name : directory.names()) {
            Optional<CallStatistics.Calls> calls = statistics.callsTo(name.exact());
            String problem = survey.missing()
                    .getOrDefault(name, calls.map(CallStatistics.Calls::problem).orElse(""));
            ObjectNode health = all.addObject()
                    .put("name", name.exact())
                    .put(
                            "status",
                            problem.equals(ToolDirectory.STILL_STARTING)
                                    ? "starting"
                                    : !problem.isEmpty() ? "failing" : calls.isPresent() ? "ok" : "idle");
            // What a server wrote as it died may be about anybody's call.
            if (!problem.isEmpty() && user.isAdmin()) {
                health.put("error", problem);
            }
            survey.servers().stream()
                    .filter(server -> server.name().equals(name))
                    .forEach(server -> health.put("tools", server.tools().size()));
            calls.ifPresent(seen -> health.put("calls", seen.count())
                    .put("unanswered", seen.unanswered())
                    .put("meanMs", seen.total().dividedBy(seen.count()).toMillis()));
        }
        return secrets.redact(all);
    }

    public JsonNode test(List<String> names) throws InterruptedException {
        Subset.require("server", names, names());
        Semaphore turns = new Semaphore(TESTED_TOGETHER, true);
        List<Future<JsonNode>> tests = configured.stream()
                .filter(server -> names.isEmpty() || names.contains(server.name()))
                .map(server -> Detached.start(() -> test(server, turns)))
                .toList();
        ArrayNode results = Json.array();
        for (Future<JsonNode> test : tests) {
            results.add(Detached.await(test));
        }
        return secrets.redact(results);
    }

    public void logIn(String name, Consumer<URI> browser) throws InterruptedException {
        Account account = account(name);
        // Only by turning the gateway away does a server say where to log in, and for which scopes.
        var _ = test(List.of(name));
        account.logIn(browser);
    }

    public void logOut(String name) throws InterruptedException {
        account(name).logOut();
    }

    private JsonNode test(Upstream server, Semaphore turns) throws InterruptedException {
        ObjectNode result = Json.object().put("name", server.name());
        Optional<ServerName> name =
                directory.exactly(server.name()).filter(found -> found.exact().equals(server.name()));
        if (name.isEmpty()) {
            return result.put("status", "disabled");
        }
        turns.acquire();
        long start = System.nanoTime();
        try {
            result.put("status", "ok")
                    .put("tools", directory.awaitAfresh(name.get()).tools().size());
        } catch (Refusal e) {
            result.put("status", "failed")
                    .put("error", e.failure().message().replaceFirst("^The server .*? is unavailable: ", ""));
        } finally {
            result.put("ms", NANOSECONDS.toMillis(System.nanoTime() - start));
            server.source().rest();
            turns.release();
        }
        return result;
    }

    private Account account(String name) {
        Subset.require("server", List.of(name), names());
        Upstream server = configured.get(names().indexOf(name));
        server.obstacle().ifPresent(why -> {
            throw new IllegalArgumentException(name + " cannot be reached: " + why);
        });
        return server.account()
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                name
                                        + " does not use OAuth: that takes a url, no Authorization header of its own, and oauth not set to false"));
    }

    private List<String> names() {
        return configured.stream().map(Upstream::name).toList();
    }
}
