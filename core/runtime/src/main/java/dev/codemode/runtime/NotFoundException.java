package dev.codemode.runtime;

import dev.codemode.catalog.Spelling;
import java.util.Collection;

/** There is no such run, snippet, job or trigger, or none that the user may know of. */
public final class NotFoundException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    NotFoundException(String message) {
        super(message);
    }

    static NotFoundException of(String what, String name, Collection<String> known) {
        return new NotFoundException(
                "there is no %s named %s%s".formatted(what, name, Spelling.suggestion(name, known)));
    }
}
