package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.common.RequestException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The user whom a gateway works for. Each name has sessions, runs, snippets and workers of its own.
 *
 * @param isPerson whether they came with a credential that no agent can use
 */
public record Identity(String name, Role role, boolean isPerson) {
    /** Whoever has the home: the command line, a stdio client, and any client of a server without authentication. */
    public static final Identity LOCAL = new Identity("", Role.ADMIN, true);

    private static final int MAX_NAME_CHARS = 200;

    /** The names are stored. */
    public enum Role {
        USER,
        ADMIN;

        static final List<String> SPELLINGS = List.of("user", "admin");

        static Role read(Section section) {
            return section.oneOf(values()).orElse(USER);
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Identity {
        if (!isName(name) && !(name.isEmpty() && role == Role.ADMIN)) {
            throw new IllegalArgumentException("a user's name has 1 to " + MAX_NAME_CHARS + " printable characters");
        }
    }

    public static boolean isName(String text) {
        return !text.isBlank()
                && text.length() <= MAX_NAME_CHARS
                && text.chars().noneMatch(Character::isISOControl);
    }

    static String readName(Section section, String otherwise) {
        Optional<String> name = section.string();
        if (name.isPresent() && !isName(name.get())) {
            section.problem("must have 1 to " + MAX_NAME_CHARS + " printable characters");
        }
        return name.filter(Identity::isName).orElse(otherwise);
    }

    public boolean isLocal() {
        return name.isEmpty();
    }

    public boolean isAdmin() {
        return role == Role.ADMIN;
    }

    /** An admin's agent may hold the admin's token, so only a person's credential can approve its own name's calls. */
    public boolean mayApproveFor(String owner) {
        return owner.equals(name) ? isPerson : isAdmin();
    }

    public boolean maySee(String owner) {
        return isAdmin() || owner.equals(name);
    }

    public void requireAdmin(String action) {
        if (!isAdmin()) {
            throw RequestException.notAllowed("only an admin can " + action);
        }
    }

    /** A name of their choosing, in a form that no other user's has. */
    public String qualify(String own) {
        return qualify(name, own);
    }

    /** Like {@link #qualify(String)}, for a user who is known only by name. */
    public static String qualify(String user, String own) {
        return user.isEmpty() ? own : user + "\u001f" + own;
    }
}
