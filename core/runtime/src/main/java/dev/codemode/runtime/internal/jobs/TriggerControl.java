package dev.codemode.runtime.internal.jobs;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.QueueSettings;
import dev.codemode.runtime.internal.settings.Trigger;
import dev.codemode.runtime.internal.settings.Webhook;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.store.Alarms;
import dev.codemode.store.Database;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Showing, pausing and firing the configured triggers, which is for admins; and taking in webhooks.
 *
 * @param snippetsOf the snippets that a trigger's user has
 */
public record TriggerControl(
        Database database,
        QueueSettings settings,
        JobQueue queue,
        Function<Identity, SnippetIndex> snippetsOf,
        Identity user,
        InstantSource clock) {

    public JsonNode list() {
        user.requireAdmin("see the triggers");
        return Json.array()
                .addAll(settings.triggers().stream().map(this::describe).toList());
    }

    public JsonNode setPaused(String name, boolean paused) {
        user.requireAdmin("steer triggers");
        Trigger trigger = settings.trigger(name);
        database.commitDurably(sql -> TriggerPauses.set(sql, trigger, paused));
        return describe(trigger);
    }

    public JsonNode fire(String name, JsonNode argument) {
        user.requireAdmin("steer triggers");
        return queue(settings.trigger(name), argument, UUID.randomUUID().toString());
    }

    /** A wrong name is refused as a wrong signature is, so that names are not given away. */
    public Optional<JsonNode> receive(String name, byte[] body, Function<String, Optional<String>> headers) {
        for (Trigger trigger : settings.triggers()) {
            if (trigger.name().equals(name) && trigger.cause() instanceof Webhook hook) {
                Optional<WebhookSignature.Scheme> scheme =
                        new WebhookSignature(hook, body, headers, clock.instant()).verify();
                if (scheme.isPresent()) {
                    return receive(trigger, hook, WebhookDelivery.read(body, scheme.get(), headers));
                }
            }
        }
        throw RequestException.notAllowed("there is no such webhook, or the signature is wrong");
    }

    private Optional<JsonNode> receive(Trigger trigger, Webhook hook, WebhookDelivery delivery) {
        Optional<String> reason = delivery.reasonToIgnore(hook.events());
        if (reason.isPresent()) {
            return Optional.of(Json.object().put("ignored", reason.get()));
        }
        if (database.read(sql -> TriggerPauses.isPaused(sql, trigger))) {
            return Optional.empty();
        }
        String id = delivery.id().orElseGet(() -> UUID.randomUUID().toString());
        return Optional.of(queue(trigger, delivery.argument(), "delivery " + id));
    }

    private JsonNode queue(Trigger trigger, JsonNode given, String occasion) {
        if (!given.isObject()) {
            throw new IllegalArgumentException("a snippet's argument must be a JSON object");
        }
        return queue.submit(JobOrder.of(trigger, given, occasion, 0)).toJson();
    }

    private JsonNode describe(Trigger trigger) {
        ObjectNode json = Json.object()
                .put("name", trigger.name())
                .put("snippet", trigger.snippet())
                .put("when", trigger.cause().describe())
                .put("user", trigger.user().name());
        if (snippetsOf.apply(trigger.user()).contents().find(trigger.snippet()).isEmpty()) {
            json.put("problem", "there is no snippet named " + trigger.snippet());
        }
        return database.read(sql -> {
            json.put("paused", TriggerPauses.isPaused(sql, trigger));
            if (trigger.cause() instanceof Trigger.Timed timed && !TriggerPauses.isPaused(sql, trigger)) {
                Instant now = Instant.ofEpochMilli(clock.millis());
                json.put(
                        "nextAt",
                        Alarms.timeOf(sql, TriggerScheduler.ALARM, TriggerScheduler.alarmOf(trigger))
                                .orElseGet(() -> timed.next(now, now))
                                .toString());
            }
            sql.first(Job.SELECT + "where trigger_name = ? order by sequence desc limit 1", Job::read, trigger.name())
                    .ifPresent(job -> json.set("lastJob", job.toJson()));
            return json;
        });
    }
}
