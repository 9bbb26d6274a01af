package dev.codemode.connectors.mcp;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.protocol.RpcException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Has a person visit the pages that a classic server wants visited before it will carry out a call. */
final class PageVisits {
    /** The person is sent to the pages once, and then asked this often whether they are done. */
    private static final int MAX_REMINDERS = 3;

    private final RpcChannel channel;
    private final Client client;
    private final List<CompletableFuture<?>> completions = new ArrayList<>();
    private final Set<String> visited = new HashSet<>();
    private int reminders;

    PageVisits(RpcChannel channel, Client client) {
        this.channel = channel;
        this.client = client;
    }

    /** Returns when the call is worth sending again. Throws the error if it is another, or if nobody can be asked. */
    void askFor(RpcException error) throws InterruptedException {
        List<JsonNode> pages = error.data().path("elicitations").valueStream().toList();
        if (error.code() != RpcException.URL_ELICITATION_REQUIRED || pages.isEmpty()) {
            throw error;
        }
        // A server makes up a new address and id for each refusal, so only its words show a page to be the same.
        List<JsonNode> unvisited = pages.stream()
                .filter(page -> visited.add(Json.text(page.path("message"))))
                .toList();
        boolean goesOn = client.capabilities().at("/elicitation/url").isObject()
                && (unvisited.isEmpty() ? awaitCompletion(pages) : sendTo(unvisited));
        if (!goesOn) {
            throw new RpcException(
                    error.code(),
                    "%s Ask the user to open %s, and then call again."
                            .formatted(
                                    error.getMessage().replaceFirst("[.\\s]*$", "."),
                                    pages.stream()
                                            .map(page -> "%s (%s)"
                                                    .formatted(
                                                            Json.text(page.path("url")),
                                                            Json.text(page.path("message"))))
                                            .collect(joining(" and "))),
                    error.data());
        }
    }

    private boolean sendTo(List<JsonNode> pages) throws InterruptedException {
        for (JsonNode page : pages) {
            completions.add(channel.completionOf(Json.text(page.path("elicitationId"))));
            if (!isAccepted(client.ask(Client.Ability.ELICITATION, page))) {
                return false;
            }
        }
        return true;
    }

    /** To accept a page is only to open it. The server may say when it is done with, and else the person has to. */
    private boolean awaitCompletion(List<JsonNode> pages) throws InterruptedException {
        if (++reminders > MAX_REMINDERS) {
            return false;
        }
        ObjectNode form = Json.object()
                .put("mode", "form")
                .put("message", "Accept this when you have finished on the page that was opened.");
        form.putObject("requestedSchema").put("type", "object").putObject("properties");
        JsonNode question = client.capabilities().at("/elicitation/form").isObject() ? form : pages.getFirst();
        CompletableFuture<Boolean> isDone = new CompletableFuture<>();
        if (reminders == 1) {
            var _ = CompletableFuture.allOf(completions.toArray(CompletableFuture<?>[]::new))
                    .thenRun(() -> isDone.complete(true));
        }
        if (isDone.isDone()) {
            return true;
        }
        Future<?> asking = Detached.start(() -> {
            try {
                return isDone.complete(isAccepted(client.ask(Client.Ability.ELICITATION, question)));
            } catch (RuntimeException _) {
                return isDone.complete(false);
            }
        });
        try {
            return Detached.await(isDone);
        } finally {
            asking.cancel(true);
        }
    }

    private static boolean isAccepted(JsonNode answer) {
        return Json.text(answer.path("action")).equals("accept");
    }
}
