package dev.codemode.runtime.internal.background;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import dev.codemode.runtime.internal.journal.Forecast;
import dev.codemode.runtime.internal.storage.Mailbox;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import tools.jackson.databind.JsonNode;

/** Carries a background run's questions to a request that waits for the run on another node. */
record RemoteWaiters(Mailbox mailbox) {
    Optional<JsonNode> ask(String run, Client.Ability ability, JsonNode params, BooleanSupplier withdraws)
            throws InterruptedException {
        return mailbox.askUntil(
                addressOf(run), Json.object().put("ability", ability.name()).set("params", params), withdraws);
    }

    Optional<ApprovalPrompt.Choice> ask(String run, String intent, Forecast forecast, BooleanSupplier withdraws)
            throws InterruptedException {
        return mailbox.askUntil(
                        addressOf(run), Json.object().put("intent", intent).putPOJO("forecast", forecast), withdraws)
                .map(answer -> Json.mapper().treeToValue(answer, ApprovalPrompt.Choice.class));
    }

    boolean hasQuestion(String run) {
        return mailbox.isExpectingAnswer(addressOf(run));
    }

    /** Starts putting a question of the run's to this waiter, and returns whether there was one. */
    boolean lend(String run, Waiter waiter) {
        return mailbox.take(
                addressOf(run),
                question -> question.has("ability")
                        ? waiter.ask(
                                Client.Ability.valueOf(Json.text(question.path("ability"))), question.path("params"))
                        : Json.mapper()
                                .valueToTree(waiter.approver()
                                        .ask(
                                                Json.text(question.path("intent")),
                                                Json.mapper().treeToValue(question.path("forecast"), Forecast.class))));
    }

    private static String addressOf(String run) {
        return "waiter of " + run;
    }
}
