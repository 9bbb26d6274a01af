package dev.codemode.runtime.internal.background;

import dev.codemode.catalog.Client;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import tools.jackson.databind.JsonNode;

/**
 * A request that waits for a background run.
 *
 * @param sees is kept up to date with the run
 */
public record Waiter(Client client, ApprovalPrompt approver, LiveRun sees) {
    JsonNode ask(Client.Ability ability, JsonNode params) throws InterruptedException {
        if (!client.can(ability)) {
            throw ability.lacking();
        }
        return client.ask(ability, params);
    }
}
