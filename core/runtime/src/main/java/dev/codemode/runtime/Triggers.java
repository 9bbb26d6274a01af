package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.store.Alarms;
import dev.codemode.store.Sql;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The configured triggers. Seeing and steering them is for admins. */
public final class Triggers {
    static final String ALARM = "trigger";

    /** Where senders name a delivery, which they keep when they send it again. */
    private static final List<String> DELIVERY_HEADERS = List.of("Idempotency-Key", "X-GitHub-Delivery", "Webhook-Id");

    private final Services services;

    Triggers(Services services) {
        this.services = services;
    }

    /** An array of {@code {name, snippet, when, user, paused, nextAt?, lastJob?, problem?}}. */
    public JsonNode list() {
        services.user().requireAdmin("see the triggers");
        return Json.array()
                .addAll(services.settings().queue().triggers().stream()
                        .map(this::describe)
                        .toList());
    }

    /** Holds for all nodes. What would have fired meanwhile is not made up for. */
    public JsonNode setPaused(String name, boolean paused) {
        services.user().requireAdmin("steer triggers");
        Trigger trigger = services.settings().queue().trigger(name);
        services.database()
                .writeDurably(sql -> sql.update(
                        paused
                                ? "insert into paused_triggers values (?) on conflict do nothing"
                                : "delete from paused_triggers where name = ?",
                        name));
        return describe(trigger);
    }

    /** Queues its job now, even if it is paused, and returns that. */
    public JsonNode fire(String name, JsonNode argument) {
        services.user().requireAdmin("steer triggers");
        return queue(
                services.settings().queue().trigger(name),
                argument,
                UUID.randomUUID().toString());
    }

    /**
     * Queues a webhook's job, for anybody who can sign the body, and returns it; or nothing while it is paused. Throws
     * {@link NotAllowedException} for a wrong signature, and for a wrong name too, which is thus not given away.
     */
    public Optional<JsonNode> receive(String name, byte[] body, Function<String, Optional<String>> headers) {
        Trigger trigger = services.settings().queue().triggers().stream()
                .filter(known -> known.name().equals(name)
                        && known.cause() instanceof Webhook hook
                        && hook.isSigned(body, headers.apply(hook.header()).orElse("")))
                .findFirst()
                .orElseThrow(() -> new NotAllowedException("there is no such webhook, or the signature is wrong"));
        if (services.database().read(sql -> isPaused(sql, trigger))) {
            return Optional.empty();
        }
        String text = Text.decode(body);
        String delivery = DELIVERY_HEADERS.stream()
                .flatMap(header -> headers.apply(header).stream())
                .findFirst()
                .orElseGet(() -> UUID.randomUUID().toString());
        return Optional.of(
                queue(trigger, text.isBlank() ? Json.object() : Json.parseOrString(text), "delivery " + delivery));
    }

    static boolean isPaused(Sql sql, Trigger trigger) {
        return sql.number("select count(*) from paused_triggers where name = ?", trigger.name()) > 0;
    }

    /** A changed schedule has a new alarm. */
    static String alarmOf(Trigger trigger) {
        return trigger.name() + " " + trigger.cause().describe();
    }

    private JsonNode queue(Trigger trigger, JsonNode given, String occasion) {
        if (!given.isObject()) {
            throw new IllegalArgumentException("a snippet's argument must be a JSON object");
        }
        return Jobs.add(services, JobQueue.Order.of(trigger, given, occasion, 0));
    }

    private JsonNode describe(Trigger trigger) {
        ObjectNode json = Json.object()
                .put("name", trigger.name())
                .put("snippet", trigger.snippet())
                .put("when", trigger.cause().describe())
                .put("user", trigger.user().name());
        if (services.as(trigger.user())
                .snippetIndex()
                .contents()
                .find(trigger.snippet())
                .isEmpty()) {
            json.put("problem", "there is no snippet named " + trigger.snippet());
        }
        return services.database().read(sql -> {
            json.put("paused", isPaused(sql, trigger));
            if (trigger.cause() instanceof Trigger.Timed timed && !isPaused(sql, trigger)) {
                Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
                json.put(
                        "nextAt",
                        Alarms.timeOf(sql, ALARM, alarmOf(trigger))
                                .orElseGet(() -> timed.next(now, now))
                                .toString());
            }
            sql.first(Job.SELECT + "where trigger_name = ? order by sequence desc limit 1", Job::read, trigger.name())
                    .ifPresent(job -> json.set("lastJob", job.toJson()));
            return json;
        });
    }
}
