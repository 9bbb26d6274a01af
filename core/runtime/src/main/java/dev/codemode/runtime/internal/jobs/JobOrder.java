package dev.codemode.runtime.internal.jobs;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.JobSettings;
import dev.codemode.runtime.internal.settings.Trigger;
import tools.jackson.databind.JsonNode;

/**
 * What is to be queued.
 *
 * @param key the same for orders that are to make only one job between them
 */
record JobOrder(
        Identity user, String snippet, JsonNode argument, JobSettings options, String key, String trigger, int depth) {

    private static final int ID_CHARS = 20;

    static JobOrder of(Trigger trigger, JsonNode given, String occasion, int depth) {
        return new JobOrder(
                trigger.user(),
                trigger.snippet(),
                trigger.argumentWith(given),
                trigger.options(),
                trigger.name() + "\n" + occasion,
                trigger.name(),
                depth);
    }

    String id() {
        return "j_" + Json.digest(user.qualify(key)).substring(0, ID_CHARS);
    }
}
