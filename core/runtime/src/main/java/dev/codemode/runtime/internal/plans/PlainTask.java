package dev.codemode.runtime.internal.plans;

import java.util.List;

/**
 * A task in plain language, for a model to write a script for.
 *
 * @param servers those that the model is shown, or none for all
 */
public record PlainTask(String text, List<String> servers) {
    public PlainTask {
        if (text.isBlank()) {
            throw new IllegalArgumentException("the task is empty");
        }
        servers = List.copyOf(servers);
    }
}
