package dev.codemode.typegen;

/** A type with a name. */
record Alias(String name, String comment, Type type) {
    Alias withType(Type other) {
        return new Alias(name, comment, other);
    }

    String declaration() {
        return TypeWriter.comment(comment, "") + "type %s = %s\n".formatted(name, TypeWriter.write(type, ""));
    }
}
