package dev.codemode.mcp;

import static java.lang.System.Logger.Level.INFO;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.runtime.Approver;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Asks for approval through the client's own dialog. If it has none, or that goes unanswered, the run pauses. */
record Elicitation(Client client) implements Approver {
    private static final System.Logger LOG = System.getLogger(Elicitation.class.getName());

    @Override
    public Decision ask(String tool, String argumentsJson) throws InterruptedException {
        JsonNode modes = client.capabilities().path(Client.Ability.ELICITATION.capability());
        if (!modes.isObject() || (modes.has("url") && !modes.has("form"))) {
            return Decision.UNDECIDED;
        }
        ObjectNode question = Json.object()
                .put("mode", "form")
                .put("message", "Allow a script to call %s with these arguments?\n%s".formatted(tool, argumentsJson));
        // The dialog's own accept and decline buttons are the whole form.
        question.putObject("requestedSchema").put("type", "object").putObject("properties");
        try {
            return switch (Json.text(
                    client.ask(Client.Ability.ELICITATION, question).path("action"))) {
                case "accept" -> Decision.APPROVED;
                case "decline" -> Decision.REJECTED;
                default -> Decision.UNDECIDED;
            };
        } catch (SourceException e) {
            LOG.log(INFO, "the client did not ask for approval: {0}", e.getMessage());
            return Decision.UNDECIDED;
        }
    }
}
