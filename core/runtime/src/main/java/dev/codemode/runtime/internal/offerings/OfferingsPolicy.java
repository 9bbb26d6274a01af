package dev.codemode.runtime.internal.offerings;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Offerings;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.runtime.internal.tools.ServerOfferings;
import tools.jackson.databind.JsonNode;

/** Applies the policy's rules for a server's read-only tools to what those would fetch. */
record OfferingsPolicy(Policy policy) {
    /** A list is shown unasked, so a rule that asks keeps it back. */
    boolean lists(ServerOfferings server, Offerings.Request list) {
        return actionFor(server, list, Json.object()) == Policy.Action.ALLOW;
    }

    Policy.Action forPrompt(ServerOfferings server, String name) {
        return actionFor(server, Offerings.Request.GET_PROMPT, Json.object().put("name", name));
    }

    Policy.Action forResource(ServerOfferings server, String uri) {
        return actionFor(server, Offerings.Request.READ_RESOURCE, Json.object().put("uri", uri));
    }

    private Policy.Action actionFor(ServerOfferings server, Offerings.Request request, JsonNode arguments) {
        return server.toolFor(request)
                .map(tool -> policy.ruleFor(tool, arguments).action())
                .orElse(Policy.Action.DENY);
    }
}
