package dev.codemode.runtime;

import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/** The configured triggers. Seeing and steering them is for admins. */
public final class Triggers {

    private final UserAccess access;

    Triggers(UserAccess access) {
        this.access = access;
    }

    /** An array of {@code {name, snippet, when, user, paused, nextAt?, lastJob?, problem?}}. */
    public JsonNode list() {
        return access.get(scope -> scope.triggers().list());
    }

    /** Holds for all nodes. What would have fired meanwhile is not made up for. */
    public JsonNode setPaused(String name, boolean paused) {
        return access.get(scope -> scope.triggers().setPaused(name, paused));
    }

    /** Queues its job now, even if it is paused, and returns that. */
    public JsonNode fire(String name, JsonNode argument) {
        return access.get(scope -> scope.triggers().fire(name, argument));
    }

    /**
     * Queues a webhook's job, for anybody who can sign the body, and returns it; or nothing while it is paused. For an
     * event that the trigger does not take, it returns {@code {ignored}} with the reason. Throws
     * {@link NotAllowedException} for a wrong signature, and for a wrong name too, which is thus not given away.
     */
    public Optional<JsonNode> receive(String name, byte[] body, Function<String, Optional<String>> headers) {
        return access.get(scope -> scope.triggers().receive(name, body, headers));
    }
}
