package dev.codemode.typegen;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code $ref} leads to. It is read when first needed, so a type can be shown without reading all that it refers
 * to, and references may form cycles and chains of any length.
 */
final class Definition {
    private final String name;
    private final Supplier<Alias> reader;
    private @Nullable Alias content;

    Definition(String name, Supplier<Alias> reader) {
        this.name = name;
        this.reader = reader;
    }

    /** For a part of a type that has no name in its schema. */
    static Definition of(String name, Type type) {
        return new Definition(name, () -> new Alias(name, "", type));
    }

    /** The name that it would like to have. Other definitions may want the same. */
    String name() {
        return name;
    }

    Alias content() {
        if (content == null) {
            content = reader.get();
        }
        return content;
    }
}
