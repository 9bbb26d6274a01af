package dev.codemode.console;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.internal.Trace;
import dev.codemode.http.Authenticator;
import dev.codemode.http.Doorman;
import dev.codemode.http.Exchange;
import dev.codemode.http.HttpProblem;
import dev.codemode.http.Route;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.NotAllowedException;
import dev.codemode.runtime.RunRequest;
import dev.codemode.runtime.Snippets;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** All under {@code /api}, its description, and the webhooks. */
public record RestRoutes(Codemode gateway, Authenticator authenticator) implements Route {
    private static final List<String> RUN_PARAMETERS = List.of("session", "timeout_ms", "dry_run", "resume");
    private static final List<String> JOB_PARAMETERS = List.of("delay_ms", "priority", "retries", "backoff_ms");

    private static final Pattern SNIPPET = Pattern.compile("/api/snippets/([^/]+)");
    private static final Pattern WEBHOOK = Pattern.compile("/hooks/([^/]+)");

    /** @deprecated Use the constructor that takes an {@link Authenticator}. */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public RestRoutes(Codemode gateway, Doorman doorman) {
        this(gateway, doorman.authenticator());
    }

    /** @deprecated Use {@link #authenticator}. */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public Doorman doorman() {
        return new Doorman(authenticator);
    }

    @Override
    public boolean serve(Exchange exchange) throws IOException, InterruptedException {
        Matcher webhook = WEBHOOK.matcher(exchange.path());
        Matcher snippet = SNIPPET.matcher(exchange.path());
        boolean isPost = exchange.method().equals("POST");
        if (isPost && webhook.matches()) {
            receive(exchange, webhook.group(1));
        } else if (isPost && snippet.matches()) {
            call(exchange, authenticator.admit(exchange), snippet.group(1));
        } else if (exchange.path().equals("/openapi.json")) {
            exchange.send(200, OpenApiDocument.of(authenticator.admit(exchange), authenticator.base(exchange)));
        } else if (exchange.path().startsWith("/api/")) {
            perform(exchange, authenticator.admit(exchange));
        } else {
            return false;
        }
        return true;
    }

    private void receive(Exchange exchange, String name) throws IOException {
        try {
            JsonNode answer = gateway.triggers()
                    .receive(name, exchange.body(), exchange::header)
                    .orElseThrow(() -> new HttpProblem(503, "The trigger is paused"));
            exchange.send(answer.has("job") ? 202 : 200, answer.asObject().retain("job", "state", "ignored"));
        } catch (NotAllowedException e) {
            throw new HttpProblem(401, String.valueOf(e.getMessage()));
        }
    }

    private static void call(Exchange exchange, Codemode codemode, String name)
            throws IOException, InterruptedException {
        String snippet = codemode.snippets().nameAsCalled(name);
        ObjectNode argument = Input.objectIn(exchange.body());
        Optional<String> key = exchange.header("Idempotency-Key");
        Input input = Input.of(exchange.query());
        if (exchange.header("Prefer").orElse("").toLowerCase(Locale.ROOT).contains("respond-async")) {
            ObjectNode order = input.allowOnly(JOB_PARAMETERS)
                    .values()
                    .put("snippet", snippet)
                    .set("arg", argument);
            JsonNode job = Operation.SUBMIT_JOB.perform(codemode, order.put("key", key.orElse(null)));
            exchange.setHeader("Preference-Applied", "respond-async");
            sendJob(exchange, job);
            return;
        }
        RunRequest request = input.allowOnly(RUN_PARAMETERS)
                .text("resume")
                .map(RunRequest::resuming)
                .map(resumed -> argument.isEmpty() ? resumed : resumed.withArgument(argument))
                .orElseGet(() -> Snippets.request(snippet).withArgument(argument));
        Trace.of(exchange::header).fields().forEach(input.values()::put);
        sendReply(
                exchange,
                codemode.run(input.applyTo(key.map(own -> request.withKey(snippet + "\n" + own))
                                .orElse(request)))
                        .withMediaInline());
    }

    private static void perform(Exchange exchange, Codemode codemode) throws IOException, InterruptedException {
        List<Operation> here = Stream.of(Operation.values())
                .filter(operation -> operation.match(exchange.path()).isPresent())
                .toList();
        // Calling a snippet is no operation, but shares its path with some.
        String allowed = here.stream().map(Operation::method).collect(joining(", "))
                + (SNIPPET.matcher(exchange.path()).matches() ? ", POST" : "");
        Operation operation = here.stream()
                .filter(candidate -> candidate.method().equals(exchange.method()))
                .findFirst()
                .orElseThrow(() -> here.isEmpty()
                        ? HttpProblem.noSuchPath()
                        : new HttpProblem(405, "This takes " + allowed).withHeader("Allow", allowed));
        if (operation == Operation.SET_SECRET && exchange.query().containsKey("value")) {
            throw new IllegalArgumentException("a secret goes in the body, since addresses are logged");
        }
        ObjectNode values = Input.objectIn(exchange.body());
        exchange.query().forEach(values::put);
        operation.match(exchange.path()).orElseThrow().forEach(values::put);
        if (operation.makesRun()) {
            exchange.header(Operation.HANDLE_HEADER).ifPresent(handle -> values.put("handle", handle));
            Trace.of(exchange::header).fields().forEach(values::put);
        }
        JsonNode answer = operation.perform(codemode, values);
        switch (operation) {
            case EVAL, UNDO, CALL_TOOL -> sendReply(exchange, answer);
            case SUBMIT_JOB, FIRE_TRIGGER -> sendJob(exchange, answer);
            default -> exchange.send(200, answer);
        }
    }

    private static void sendJob(Exchange exchange, JsonNode job) throws IOException {
        exchange.setHeader("Location", "/api/jobs/" + Json.text(job.path("job")));
        exchange.send(202, job);
    }

    /** Clients and proxies send a request again after a 5xx, so a run that may have written never gets one. */
    private static void sendReply(Exchange exchange, JsonNode reply) throws IOException {
        int status = switch (Json.text(reply.at("/error/code"))) {
            case "" -> 200;
            case "APPROVAL_REQUIRED" -> 409;
            case String _ when reply.has("calls") -> 422;
            case "INVALID_ARGUMENTS" -> 400;
            case "DENIED" -> 403;
            case "BUSY" -> 429;
            default -> 422;
        };
        exchange.send(status, reply);
    }
}
