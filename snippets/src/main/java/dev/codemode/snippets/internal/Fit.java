package dev.codemode.snippets.internal;

import tools.jackson.databind.JsonNode;

/** Whether a script does what a run did, when it is given that run's values. */
sealed interface Fit {
    /**
     * It does, with these values.
     *
     * @param telling false if the run found nothing or wrote nothing, as a run of any other script might have
     */
    record Holds(ScriptInputs example, JsonNode result, boolean telling) implements Fit {}

    /** It reads the same, and then writes or returns something else. */
    record Differs() implements Fit {}

    /** No values were found with which it reads the same. */
    record Unclear() implements Fit {}
}
