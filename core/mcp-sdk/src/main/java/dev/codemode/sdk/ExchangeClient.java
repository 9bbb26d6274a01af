package dev.codemode.sdk;

import static java.lang.System.Logger.Level.DEBUG;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.server.McpSyncServerExchange;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The client of one request to an SDK server.
 *
 * @param exchange none on a stateless server, whose clients cannot be asked anything
 */
record ExchangeClient(
        String id,
        Optional<McpSyncServerExchange> exchange,
        McpTransportContext context,
        Optional<Object> progressToken)
        implements Client {
    @Override
    public JsonNode capabilities() {
        return exchange.map(McpSyncServerExchange::getClientCapabilities)
                .map(SdkJson::tree)
                .orElseGet(Json::object);
    }

    @Override
    public JsonNode ask(Ability ability, JsonNode params) throws InterruptedException {
        McpSyncServerExchange client = exchange.orElseThrow(ability::lacking);
        try {
            return Detached.call(() -> SdkJson.tree(
                    switch (ability) {
                        case ROOTS -> client.listRoots();
                        case SAMPLING ->
                            client.createMessage(SdkJson.value(params, McpSchema.CreateMessageRequest.class));
                        case ELICITATION -> client.createElicitation(questionIn(params));
                    }));
        } catch (SourceException e) {
            throw new SourceException(SourceException.Kind.REFUSED, "the client gave no answer: " + e.getMessage());
        }
    }

    @Override
    public <T> Optional<T> detail(Class<T> type) {
        return Stream.concat(exchange.stream(), Stream.of(context))
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }

    @Override
    public boolean wantsProgress() {
        return exchange.isPresent() && progressToken.isPresent();
    }

    @Override
    public void progress(JsonNode report) {
        if (wantsProgress()) {
            JsonNode whole =
                    report.asObject().deepCopy().set("progressToken", SdkJson.tree(progressToken.orElseThrow()));
            try {
                exchange.orElseThrow().progressNotification(SdkJson.value(whole, McpSchema.ProgressNotification.class));
            } catch (RuntimeException e) {
                System.getLogger(ExchangeClient.class.getName()).log(DEBUG, "cannot report progress", e);
            }
        }
    }

    private static McpSchema.ElicitRequest questionIn(JsonNode params) {
        if (!Json.text(params.path("mode")).equals("url")) {
            return SdkJson.value(params, McpSchema.ElicitFormRequest.class);
        }
        ObjectNode question = params.asObject().deepCopy();
        question.putIfAbsent("elicitationId", Json.string(UUID.randomUUID().toString()));
        return SdkJson.value(question, McpSchema.ElicitUrlRequest.class);
    }
}
