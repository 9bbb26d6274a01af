package dev.codemode.runtime.internal.snippets;

import dev.codemode.snippets.SnippetException;

/** Checks what a snippet has to meet. */
final class Requirements {
    private Requirements() {}

    /** Throws {@link SnippetException} with the reason, unless the condition holds. */
    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new SnippetException(otherwise);
        }
    }
}
