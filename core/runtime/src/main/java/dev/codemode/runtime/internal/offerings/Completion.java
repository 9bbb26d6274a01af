package dev.codemode.runtime.internal.offerings;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.settings.Policy;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A client's request to complete an argument of a prompt or a template, on its way to a server and back. */
record Completion(JsonNode params, OfferingsPolicy policy, Redactor redactor) {
    private static final int MAX_VALUES = 100;
    private static final Pattern VARIABLE = Pattern.compile("\\{\\+?(\\w++)\\*?}");

    static ObjectNode none() {
        return Json.object().set("completion", Json.object().set("values", Json.array()));
    }

    boolean isOfPrompt() {
        return Json.text(params.at("/ref/type")).equals("ref/prompt");
    }

    /** The prompt's name or the template, as the client knows it. */
    String subject() {
        return Json.text(params.path("ref").path(subjectField()));
    }

    boolean isAllowed(OfferedItem item) {
        return (isOfPrompt() ? policy.forPrompt(item.from(), item.key()) : policy.forResource(item.from(), item.key()))
                == Policy.Action.ALLOW;
    }

    JsonNode requestFor(OfferedItem item) {
        ObjectNode request = params.asObject().deepCopy().retain("ref", "argument", "context");
        request.withObjectProperty("ref").put(subjectField(), item.key());
        return redactor.masks().reveal(request);
    }

    /** Without the values that would name a resource that the policy denies. */
    ObjectNode resultOf(OfferedItem item, JsonNode answer) {
        JsonNode given = answer.path("completion");
        ObjectNode completion = Json.object()
                .put(
                        "hasMore",
                        Json.isTrue(given.path("hasMore"))
                                || given.path("values").size() > MAX_VALUES);
        ArrayNode values = completion.putArray("values");
        given.path("values")
                .valueStream()
                .filter(JsonNode::isString)
                .filter(value -> isOfPrompt()
                        || policy.forResource(item.from(), filledIn(item.key(), value.stringValue()))
                                != Policy.Action.DENY)
                .limit(MAX_VALUES)
                .forEach(value -> values.add(redactor.clean(value)));
        if (given.path("total").isIntegralNumber()
                && values.size() == given.path("values").size()) {
            completion.set("total", given.path("total"));
        }
        return Json.object().set("completion", completion);
    }

    private String subjectField() {
        return isOfPrompt() ? "name" : "uri";
    }

    /** As far as its other variables are known. */
    private String filledIn(String template, String value) {
        return VARIABLE.matcher(template)
                .replaceAll(variable -> Matcher.quoteReplacement(
                        variable.group(1).equals(Json.text(params.at("/argument/name")))
                                ? value
                                : params.at("/context/arguments")
                                        .path(variable.group(1))
                                        .asString(variable.group())));
    }
}
