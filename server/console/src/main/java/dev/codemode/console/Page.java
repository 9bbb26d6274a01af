package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.User;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * What every template is given.
 *
 * @param section the part of the navigation that it belongs to
 * @param waiting how many things wait for this user's decision
 * @param once makes the page's forms act once, however often they are sent
 * @param warnings about the gateway itself
 * @param done what the form that led here has done, with a {@code notice} in words; or missing
 */
public record Page(
        String section,
        Optional<User> user,
        String formToken,
        int waiting,
        String once,
        List<String> warnings,
        JsonNode done) {

    /** One that no form has led to. */
    public Page(String section, Optional<User> user, String formToken, int waiting) {
        this(section, user, formToken, waiting, UUID.randomUUID().toString(), List.of(), MissingNode.getInstance());
    }

    public boolean isAdmin() {
        return user.filter(User::isAdmin).isPresent();
    }

    public boolean mayApprove(JsonNode run) {
        return user.filter(known -> known.mayApproveFor(Json.text(run.path("user"))))
                .isPresent();
    }

    /** A run acts with its user's credentials, so not even an admin can resume or undo another's. */
    public boolean owns(JsonNode run) {
        return user.filter(known -> known.name().equals(Json.text(run.path("user"))))
                .isPresent();
    }
}
