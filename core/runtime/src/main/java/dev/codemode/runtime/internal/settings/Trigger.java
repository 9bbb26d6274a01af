package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.snippets.Header;
import dev.codemode.store.Cron;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An entry of the setting {@code triggers}: what makes a job of a snippet, and as whom that runs. */
public record Trigger(
        String name, String snippet, Cause cause, ObjectNode argument, Identity user, JobSettings options) {
    private static final List<String> CAUSES = List.of("cron", "everyMs", "webhook", "after");
    private static final int MIN_INTERVAL_MS = 1000;

    public sealed interface Cause permits Timed, After, Webhook {
        /** In words. */
        String describe();
    }

    public sealed interface Timed extends Cause {
        /** The first time from now, given the last one that was due. */
        Instant next(Instant last, Instant now);
    }

    record OnCron(Cron cron) implements Timed {
        @Override
        public String describe() {
            return "cron " + cron.expression() + " " + cron.zone();
        }

        @Override
        public Instant next(Instant last, Instant now) {
            return cron.nextAfter(now.isAfter(last) ? now : last);
        }
    }

    record Every(long millis) implements Timed {
        @Override
        public String describe() {
            for (ChronoUnit unit : List.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES, ChronoUnit.SECONDS)) {
                long length = unit.getDuration().toMillis();
                if (millis % length == 0) {
                    String units = unit.name().toLowerCase(Locale.ROOT);
                    return "every " + (millis == length ? units.replaceFirst("s$", "") : millis / length + " " + units);
                }
            }
            return "every " + millis + " ms";
        }

        @Override
        public Instant next(Instant last, Instant now) {
            return last.plusMillis((Math.max(0, Duration.between(last, now).toMillis()) / millis + 1) * millis);
        }
    }

    public record After(String snippet, boolean onSuccess, boolean onFailure) implements Cause {
        @Override
        public String describe() {
            return "after " + snippet + (onSuccess ? (onFailure ? " ends" : " succeeds") : " fails");
        }
    }

    static List<Trigger> readAll(Section section, Supplier<Variables> variables, Secrets secrets, Instant now) {
        List<Trigger> triggers = section.keys().stream()
                .flatMap(name -> read(name, section.get(name), variables.get(), secrets, now).stream())
                .toList();
        triggers.stream()
                .filter(trigger -> trigger.leadsBackToItself(triggers))
                .forEach(trigger -> section.get(trigger.name).problem("would set itself off again, without end"));
        return triggers;
    }

    boolean follows(String other) {
        return cause instanceof After after && Header.keyOf(after.snippet()).equals(Header.keyOf(other));
    }

    /** What is configured wins, so that no sender can change it. */
    public JsonNode argumentWith(JsonNode given) {
        return Json.object().setAll(given.asObject()).setAll(argument);
    }

    private static Optional<Trigger> read(
            String name, Section entry, Variables variables, Secrets secrets, Instant now) {
        entry.required()
                .allowOnly(
                        Stream.of(List.of("snippet", "arg", "timeZone", "on", "user", "role"), CAUSES, JobSettings.KEYS)
                                .flatMap(List::stream)
                                .toList());
        if (!name.matches("[\\w-]{1,64}")) {
            entry.problem("must be named with up to 64 letters, digits, - or _");
        }
        String snippet = entry.get("snippet").required().string().orElse("");
        ObjectNode argument = entry.get("arg").keys().isEmpty()
                ? Json.object()
                : entry.get("arg").node().asObject();
        Identity user = new Identity(
                Identity.readName(entry.get("user"), "triggers"), Identity.Role.read(entry.get("role")), false);
        JobSettings options = JobSettings.read(entry);
        return readCause(entry, variables, secrets, now)
                .map(cause -> new Trigger(name, snippet, cause, argument, user, options));
    }

    private static Optional<Cause> readCause(Section entry, Variables variables, Secrets secrets, Instant now) {
        List<String> given =
                CAUSES.stream().filter(key -> entry.get(key).isPresent()).toList();
        if (given.size() != 1) {
            entry.problem("needs exactly one of " + String.join(", ", CAUSES));
            return Optional.empty();
        }
        Map.of("timeZone", "cron", "on", "after").forEach((key, cause) -> {
            if (entry.get(key).isPresent() && !given.contains(cause)) {
                entry.get(key).problem("goes only with " + cause);
            }
        });
        Section cause = entry.get(given.getFirst());
        String on = entry.get("on").oneOf(List.of("success", "failure", "any")).orElse("success");
        return switch (given.getFirst()) {
            case "cron" -> cause.string().flatMap(expression -> readCron(expression, entry, now));
            case "everyMs" -> cause.integer(MIN_INTERVAL_MS, Integer.MAX_VALUE).map(Every::new);
            case "after" -> cause.string().map(other -> new After(other, !on.equals("failure"), !on.equals("success")));
            default -> Optional.of(Webhook.read(cause, variables, secrets));
        };
    }

    private static Optional<Cause> readCron(String expression, Section entry, Instant now) {
        try {
            Cron cron = new Cron(
                    expression, ZoneId.of(entry.get("timeZone").string().orElse("UTC")));
            var _ = cron.nextAfter(now);
            return Optional.of(new OnCron(cron));
        } catch (DateTimeException _) {
            entry.get("timeZone").problem("must be a time zone such as Europe/Berlin");
        } catch (IllegalArgumentException e) {
            entry.get("cron").problem("is no cron expression: " + e.getMessage());
        }
        return Optional.empty();
    }

    private boolean leadsBackToItself(List<Trigger> all) {
        Set<Trigger> reached = new HashSet<>();
        Deque<Trigger> open = new ArrayDeque<>(List.of(this));
        while (!open.isEmpty()) {
            String completed = open.remove().snippet;
            all.stream()
                    .filter(next -> next.follows(completed) && reached.add(next))
                    .forEach(open::add);
        }
        return reached.contains(this);
    }
}
