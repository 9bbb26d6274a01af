package dev.codemode.runtime;

import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** What is not public yet: users' private snippets, and candidates. All of this is for admins. */
public final class Review {
    private final UserAccess access;

    Review(UserAccess access) {
        access.run(_ -> access.user().requireAdmin("review and publish snippets"));
        this.access = access;
    }

    /**
     * Each with its {@code source}, its {@code state}, and its {@code owner} unless it came from the server itself.
     * {@code replaces} is the public snippet of its name, and {@code callsPrivate} names its owner's private ones that it calls.
     */
    public List<JsonNode> list() {
        return access.get(scope -> scope.review().list());
    }

    /**
     * Makes it public, in place of the private one.
     *
     * @param owner needed only if several have one of that name
     * @param version the one that the admin has read; if there is a newer one, nothing is published
     */
    public JsonNode publish(String name, Optional<String> owner, Optional<Integer> version) {
        return access.get(scope -> scope.review().publish(name, owner, version));
    }

    /** Turns a candidate down, or removes a private snippet, whose owner can bring it back. */
    public void decline(String name, Optional<String> owner) {
        decline(name, owner, Optional.empty());
    }

    /** Like {@link #decline(String, Optional)}, for the version that the admin has read and no other. */
    public void decline(String name, Optional<String> owner, Optional<Integer> version) {
        access.run(scope -> scope.review().decline(name, owner, version));
    }

    /** Takes the declining of that version back. The owner is empty for a candidate that came from the server itself. */
    public JsonNode restore(String name, String owner, int version) {
        return access.get(scope -> scope.review().restore(name, owner, version));
    }
}
