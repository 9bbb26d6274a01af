package dev.codemode.runtime.internal.credentials;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.runtime.internal.common.ForwardingClient;
import dev.codemode.runtime.internal.common.Secrets;
import java.util.List;
import java.util.function.UnaryOperator;
import tools.jackson.databind.JsonNode;

/** Takes a server's credentials out of all that it says, so that no script gets them by having them echoed. */
final class Withholder {
    private final Secrets secrets = new Secrets();

    void learn(String label, String value) {
        secrets.learn(label, value);
    }

    String clean(String text) {
        return secrets.redact(text);
    }

    JsonNode clean(JsonNode value) {
        return secrets.redact(value);
    }

    ToolResult clean(ToolResult result) {
        return new ToolResult(clean(result.raw()));
    }

    ToolSource.Listing clean(ToolSource.Listing listing) {
        return new ToolSource.Listing(
                secrets.redactDeclarations(listing.instructions()),
                listing.tools().stream().map(this::clean).toList());
    }

    Offerings.Lists clean(Offerings.Lists lists) {
        UnaryOperator<List<JsonNode>> each =
                items -> items.stream().map(secrets::redactDeclarations).toList();
        return new Offerings.Lists(
                each.apply(lists.prompts()),
                each.apply(lists.resources()),
                each.apply(lists.templates()),
                lists.tools());
    }

    /** Whatever would make it worth trying again has been dealt with by now. */
    SourceException clean(Throwable failure) {
        SourceException cause = SourceException.from(failure);
        SourceException cleaned = new SourceException(cause.kind(), clean(cause.getMessage()));
        return cause.dataJson().isEmpty() ? cleaned : cleaned.withData(clean(Json.parse(cause.dataJson())));
    }

    /** With its questions and its progress cleaned. */
    ToolCall guarding(ToolCall call) {
        Client guarded = new ForwardingClient(call::client) {
            @Override
            public JsonNode ask(Ability ability, JsonNode params) throws InterruptedException {
                return super.ask(ability, clean(params));
            }

            @Override
            public void progress(JsonNode report) {
                super.progress(clean(report));
            }
        };
        return new ToolCall(call.tool(), call.arguments(), guarded, call.onSent(), call.timeLeft());
    }

    private Tool clean(Tool tool) {
        JsonNode described = tool.toMcp();
        return secrets.occursIn(Json.write(described)) ? Tool.fromMcp(secrets.redactDeclarations(described)) : tool;
    }
}
