package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.User;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * What every template is given.
 *
 * @param section the part of the navigation that it belongs to
 * @param waiting how many things wait for this user's decision
 */
public record Page(String section, Optional<User> user, String formToken, int waiting) {

    public boolean isAdmin() {
        return user.filter(User::isAdmin).isPresent();
    }

    public boolean mayApprove(JsonNode run) {
        return user.filter(known -> known.mayApproveFor(Json.text(run.path("user"))))
                .isPresent();
    }
}
