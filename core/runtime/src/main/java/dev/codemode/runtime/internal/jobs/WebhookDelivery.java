package dev.codemode.runtime.internal.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What a signed webhook request says: its fields, the event that it is about, and what names it. */
record WebhookDelivery(JsonNode fields, WebhookSignature.Scheme scheme, Function<String, Optional<String>> headers) {
    private static final List<String> EVENT_HEADERS =
            List.of("X-GitHub-Event", "X-Gitea-Event", "X-Event-Key", "X-Shopify-Topic", "Linear-Event");

    /** Where senders name a delivery, which they keep when they send it again. */
    private static final List<String> ID_HEADERS =
            List.of("Idempotency-Key", "X-GitHub-Delivery", "Webhook-Id", "Svix-Id");

    /** Strict, so that the text that another scheme signs, with a time before its JSON, cannot pass for a form. */
    private static final Pattern FORM = Pattern.compile("[\\w%.+*\\[\\]-]++=[^\\s\"{]*+\\s*+");

    static WebhookDelivery read(
            byte[] body, WebhookSignature.Scheme scheme, Function<String, Optional<String>> headers) {
        String text = Text.decode(body);
        JsonNode fields = text.isBlank()
                ? Json.object()
                : FORM.matcher(text).matches() ? fieldsOfForm(text.strip()) : Json.parseOrString(text);
        return new WebhookDelivery(fields, scheme, headers);
    }

    /** Why the snippet is not to be run, if so. */
    Optional<String> reasonToIgnore(List<Glob> events) {
        String event = namedEvent().orElse(Json.text(fields.path("type")));
        if (headers.apply("X-GitHub-Event").equals(Optional.of("ping")) && !events.contains(new Glob("ping"))) {
            return Optional.of("a ping only tests the hook");
        }
        String withAction = event + "." + Json.text(fields.path("action"));
        return events.isEmpty()
                        || events.stream()
                                .anyMatch(wanted ->
                                        wanted.matches(event) || (fields.has("action") && wanted.matches(withAction)))
                ? Optional.empty()
                : Optional.of("the event " + Json.quote(Text.start(event, 100)) + " is not among the trigger's events");
    }

    /** The fields, and the event if the sender names one. */
    JsonNode argument() {
        return namedEvent()
                .filter(_ -> fields.isObject())
                .<JsonNode>map(event -> Json.object().setAll(fields.asObject()).put("webhookEvent", event))
                .orElse(fields);
    }

    /** A signed id is taken before one that anybody could have put there. */
    Optional<String> id() {
        return switch (scheme) {
            case STRIPE ->
                fields.path("id")
                        .stringValueOpt()
                        .filter(id -> id.startsWith("evt_"))
                        .or(() -> firstOf(ID_HEADERS));
            case STANDARD -> firstOf(List.of("Webhook-Id", "Svix-Id"));
            case PLAIN -> firstOf(ID_HEADERS);
        };
    }

    private Optional<String> namedEvent() {
        return scheme == WebhookSignature.Scheme.PLAIN
                ? firstOf(EVENT_HEADERS)
                : fields.path("type").stringValueOpt();
    }

    private Optional<String> firstOf(List<String> names) {
        return names.stream().flatMap(name -> headers.apply(name).stream()).findFirst();
    }

    /** GitHub's form has one field, with the JSON in it. A field that is given twice becomes a list. */
    private static JsonNode fieldsOfForm(String form) {
        Map<String, ArrayNode> values = new LinkedHashMap<>();
        for (String pair : form.split("&", -1)) {
            String[] halves = pair.split("=", 2);
            values.computeIfAbsent(URLDecoder.decode(halves[0], UTF_8), _ -> Json.array())
                    .add(halves.length == 2 ? URLDecoder.decode(halves[1], UTF_8) : "");
        }
        ObjectNode fields = Json.object();
        values.forEach((name, all) -> fields.set(name, all.size() == 1 ? all.path(0) : all));
        return fields.size() == 1 && Json.parseOrString(Json.text(fields.path("payload"))) instanceof ObjectNode payload
                ? payload
                : fields;
    }
}
