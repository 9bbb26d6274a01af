package dev.codemode.runtime.internal.common;

import dev.codemode.catalog.Spelling;
import java.util.Collection;

/** A request that cannot be carried out, for a reason that callers tell apart. The public API has a type for each. */
public final class RequestException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public enum Kind {
        NOT_FOUND,
        NOT_ALLOWED,
        QUEUE_FULL
    }

    private final Kind kind;

    private RequestException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public static RequestException notFound(String message) {
        return new RequestException(Kind.NOT_FOUND, message);
    }

    public static RequestException notFound(String what, String name, Collection<String> known) {
        return notFound("there is no %s named %s%s".formatted(what, name, Spelling.suggestion(name, known)));
    }

    public static RequestException notAllowed(String message) {
        return new RequestException(Kind.NOT_ALLOWED, message);
    }

    public static RequestException queueFull(String message) {
        return new RequestException(Kind.QUEUE_FULL, message);
    }

    public Kind kind() {
        return kind;
    }
}
