package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.common.Secrets;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;

/**
 * The settings {@code jobs} and {@code triggers}.
 *
 * @param concurrency how many jobs one node runs at once
 * @param maxQueued how many may wait for one user
 */
public record QueueSettings(int concurrency, int maxQueued, List<Trigger> triggers) {

    static QueueSettings read(Section settings, Supplier<Variables> variables, Secrets secrets, Instant now) {
        Section jobs = settings.get("jobs");
        jobs.expectKeys(List.of("concurrency", "maxQueued"));
        return new QueueSettings(
                jobs.get("concurrency").integer(1, 1000).orElse(8),
                jobs.get("maxQueued").integer(1, 10_000_000).orElse(10_000),
                Trigger.readAll(settings.get("triggers"), variables, secrets, now));
    }

    public Trigger trigger(String name) {
        return triggers.stream()
                .filter(trigger -> trigger.name().equals(name))
                .findFirst()
                .orElseThrow(() -> RequestException.notFound(
                        "trigger", name, triggers.stream().map(Trigger::name).toList()));
    }
}
