package dev.codemode.runtime;

import dev.codemode.runtime.internal.settings.Identity;
import java.util.Locale;

/**
 * Whom a gateway works for. Each name has sessions, runs, snippets and workers of its own.
 *
 * @param isPerson whether they came with a credential that no agent can use
 */
public record User(String name, Role role, boolean isPerson) {
    /** Whoever has the home: the command line, a stdio client, and any client of a server without authentication. */
    public static final User LOCAL = new User("", Role.ADMIN, true);

    public enum Role {
        USER,
        ADMIN;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public User {
        var _ = identity(name, role, isPerson);
    }

    public static boolean isName(String text) {
        return Identity.isName(text);
    }

    public boolean isLocal() {
        return identity().isLocal();
    }

    public boolean isAdmin() {
        return identity().isAdmin();
    }

    /** An admin's agent may hold the admin's token, so only a person's credential can approve its own name's calls. */
    public boolean mayApproveFor(String owner) {
        return identity().mayApproveFor(owner);
    }

    static User of(Identity identity) {
        return new User(identity.name(), identity.isAdmin() ? Role.ADMIN : Role.USER, identity.isPerson());
    }

    Identity identity() {
        return identity(name, role, isPerson);
    }

    private static Identity identity(String name, Role role, boolean isPerson) {
        return new Identity(name, role == Role.ADMIN ? Identity.Role.ADMIN : Identity.Role.USER, isPerson);
    }
}
