package dev.codemode.runtime.mcp;

import static java.lang.System.Logger.Level.INFO;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Text;
import dev.codemode.connectors.http.Request;
import dev.codemode.runtime.ScriptApprover;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Asks for approval through the client's own dialog. If it has none, or that goes unanswered, the run pauses. */
public record DialogApprover(Client client) implements ScriptApprover {
    private static final System.Logger LOG = System.getLogger(DialogApprover.class.getName());

    @Override
    public Answer review(Request request) throws InterruptedException {
        JsonNode modes = client.capabilities().path(Client.Ability.ELICITATION.capability());
        if (!modes.isObject() || (modes.has("url") && !modes.has("form"))) {
            return Answer.UNDECIDED;
        }
        ObjectNode question = Json.object().put("mode", "form").put("message", Text.harmless(message(request)));
        // The dialog's own buttons accept and decline, so the form has nothing that must be filled in.
        question.putObject("requestedSchema")
                .put("type", "object")
                .putObject("properties")
                .putObject("rest")
                .put("type", "boolean")
                .put("title", "Also allow these tools for the rest of this run")
                .put("default", false);
        try {
            JsonNode answer = client.ask(Client.Ability.ELICITATION, question);
            return switch (Json.text(answer.path("action"))) {
                case "accept" -> Json.isTrue(answer.at("/content/rest")) ? Answer.APPROVE_REST : Answer.APPROVE;
                case "decline" -> Answer.REJECT;
                default -> Answer.UNDECIDED;
            };
        } catch (SourceException e) {
            LOG.log(INFO, "the client did not ask for approval: {0}", e.getMessage());
            return Answer.UNDECIDED;
        }
    }

    private static String message(Request request) {
        if (request.calls().size() == 1
                && request.intent().isEmpty()
                && request.cutShort().isEmpty()) {
            Call only = request.calls().getFirst();
            return "Allow a script to call %s with these arguments?\n%s"
                    .formatted(only.tool(), Json.write(only.arguments()));
        }
        return "Allow a script to make %s?\n%s"
                .formatted(
                        request.calls().size() == 1
                                ? "this call"
                                : "these " + request.calls().size() + " calls",
                        request.describe());
    }
}
