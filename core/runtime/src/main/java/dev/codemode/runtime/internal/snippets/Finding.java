package dev.codemode.runtime.internal.snippets;

import dev.codemode.snippets.Snippet;

/** What came of comparing a run with earlier ones. */
sealed interface Finding {
    record Promoted(Snippet snippet) implements Finding {}

    /** A snippet does this already. The text says how to call it. */
    record Pointer(String text) implements Finding {}

    record Nothing() implements Finding {}
}
