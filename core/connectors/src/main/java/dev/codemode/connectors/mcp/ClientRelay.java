package dev.codemode.connectors.mcp;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.internal.Tenant;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Takes a server's questions to the client that they are meant for. */
record ClientRelay(Client fallback) {

    /**
     * Over stdio a question does not say which call it is about. If several clients have calls open, guessing could
     * show one person another's data.
     */
    JsonNode answer(String method, JsonNode params, List<Client> candidates) throws InterruptedException {
        if (method.equals("ping")) {
            return Json.object();
        }
        Client.Ability ability = Client.Ability.askedBy(method).orElseThrow(() -> RpcException.noSuchMethod(method));
        boolean unclear = candidates.stream()
                        .map(client -> List.of(client.id(), client.detail(Tenant.class)))
                        .distinct()
                        .count()
                > 1;
        if (unclear && ability != Client.Ability.ROOTS) {
            throw new SourceException(
                    Kind.REFUSED, "several clients have calls open or unanswered, so there is no telling whom to ask");
        }
        Client client = candidates.isEmpty() || unclear ? fallback : candidates.getLast();
        JsonNode answer = client.ask(ability, params.isObject() ? params : Json.object());
        return ability == Client.Ability.ELICITATION ? withDefaults(answer, params) : answer;
    }

    /** The answers to the questions of a modern server, under the same keys. */
    ObjectNode answerAll(JsonNode questions, Client client) throws InterruptedException {
        ObjectNode answers = Json.object();
        for (Map.Entry<String, JsonNode> question : questions.properties()) {
            answers.set(
                    question.getKey(),
                    answer(Rpc.method(question.getValue()), question.getValue().path("params"), List.of(client)));
        }
        return answers;
    }

    /** A field that the person left alone has its default, which not every client fills in. */
    private static JsonNode withDefaults(JsonNode answer, JsonNode question) {
        if (!Json.text(answer.path("action")).equals("accept")) {
            return answer;
        }
        ObjectNode filled = answer.asObject().deepCopy();
        question.at("/requestedSchema/properties").forEachEntry((name, field) -> {
            if (field.has("default") && !answer.path("content").has(name)) {
                filled.withObjectProperty("content").set(name, field.path("default"));
            }
        });
        return filled;
    }
}
