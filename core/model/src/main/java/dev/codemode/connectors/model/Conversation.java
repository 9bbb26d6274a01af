package dev.codemode.connectors.model;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A chat in which a model may call tools. Each method sends all that was said so far, and waits for the model's turn. If
 * there is none, it throws {@link SourceException} and leaves the conversation as it was. For one thread at a time.
 */
public final class Conversation {
    interface Sender {
        JsonNode send(JsonNode body) throws InterruptedException;
    }

    private final ToolCallFormat format;
    private final String address;
    private final Sender sender;
    private ObjectNode body;

    Conversation(ToolCallFormat format, ObjectNode body, String address, Sender sender) {
        this.format = format;
        this.body = body;
        this.address = address;
        this.sender = sender;
    }

    /** Speaks as the user. */
    public Turn say(String text) throws InterruptedException {
        return add(List.of(Json.object().put("role", "user").put("content", text)));
    }

    /** Gives the result of every call in the last turn. */
    public Turn answer(List<Turn.Result> results) throws InterruptedException {
        return add(format.messages(results));
    }

    private Turn add(List<JsonNode> said) throws InterruptedException {
        ObjectNode request = body.deepCopy();
        ArrayNode messages = request.withArrayProperty("messages").addAll(said);
        JsonNode response = sender.send(request);
        JsonNode message = format.messageIn(response)
                .orElseThrow(() -> new SourceException(
                        SourceException.Kind.REFUSED,
                        (address + " answered with no message. " + Json.text(response.at("/error/message"))).strip()));
        messages.add(message);
        body = request;
        return format.turn(message, response);
    }
}
