package dev.codemode.catalog;

import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The agent's program, as a tool sees it. What passes either way is in the shapes that MCP gives it. */
public interface Client {
    /** Can do nothing, and hears nothing. */
    Client NONE = new Client() {
        @Override
        public String id() {
            return "";
        }

        @Override
        public JsonNode capabilities() {
            return Json.object();
        }

        @Override
        public JsonNode ask(Ability ability, JsonNode params) {
            throw ability.lacking();
        }
    };

    /** What a client can be asked. */
    enum Ability {
        ROOTS("roots", "roots/list"),
        ELICITATION("elicitation", "elicitation/create"),
        SAMPLING("sampling", "sampling/createMessage");

        private final String capability;
        private final String method;

        Ability(String capability, String method) {
            this.capability = capability;
            this.method = method;
        }

        public static Optional<Ability> askedBy(String method) {
            return Stream.of(values())
                    .filter(ability -> ability.method.equals(method))
                    .findFirst();
        }

        public String capability() {
            return capability;
        }

        public String method() {
            return method;
        }

        public SourceException lacking() {
            return new SourceException(SourceException.Kind.REFUSED, "the client does not offer " + capability);
        }
    }

    /** The same for all calls that one connection makes. */
    String id();

    /** An object with a key for each ability. */
    JsonNode capabilities();

    default boolean can(Ability ability) {
        return capabilities().path(ability.capability()).isObject();
    }

    /** Waits for the answer, or throws {@link SourceException}. */
    JsonNode ask(Ability ability, JsonNode params) throws InterruptedException;

    /** What the program that serves this client knows of the request, if it has something of this type. */
    default <T> Optional<T> detail(Class<T> type) {
        return Optional.empty();
    }

    /** Told the id of each run that a request of this client's starts, before that run has called anything. */
    default void onRun(String run) {}

    default boolean wantsProgress() {
        return false;
    }

    /** Takes {@code {progress, total?, message?}}. */
    default void progress(JsonNode report) {}
}
