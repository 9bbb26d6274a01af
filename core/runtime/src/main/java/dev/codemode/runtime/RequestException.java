package dev.codemode.runtime;

import dev.codemode.catalog.Spelling;
import java.util.Collection;

/** A request that cannot be carried out, for a reason that callers tell apart. The public API has a type for each. */
final class RequestException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    enum Kind {
        NOT_FOUND,
        NOT_ALLOWED,
        QUEUE_FULL
    }

    private final Kind kind;

    private RequestException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    static RequestException notFound(String message) {
        return new RequestException(Kind.NOT_FOUND, message);
    }

    static RequestException notFound(String what, String name, Collection<String> known) {
        return notFound("there is no %s named %s%s".formatted(what, name, Spelling.suggestion(name, known)));
    }

    static RequestException notAllowed(String message) {
        return new RequestException(Kind.NOT_ALLOWED, message);
    }

    static RequestException queueFull(String message) {
        return new RequestException(Kind.QUEUE_FULL, message);
    }

    Kind kind() {
        return kind;
    }
}
