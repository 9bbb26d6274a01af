package dev.codemode.runtime.internal.snippets;

import dev.codemode.catalog.Identifiers;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/** Tells the author of a script about the snippet that does the same. */
public record SnippetPointers(SnippetIndex snippetIndex, Redactor redactor) {
    private static final int ARGUMENT_CHARS = 120;

    /** Without arguments, the snippet holds constant what the script does not. Nothing if it is gone. */
    Finding to(String key, Optional<ObjectNode> arguments) {
        return snippetIndex
                .contents()
                .find(key)
                .<Finding>map(entry -> new Finding.Pointer(text(entry.snippet().name(), arguments)))
                .orElseGet(Finding.Nothing::new);
    }

    private String text(String name, Optional<ObjectNode> arguments) {
        String path = "snippets." + Identifiers.clean(name);
        return arguments
                .map(given -> "The snippet %s does this: %s(%s)"
                        .formatted(name, path, redactor.excerpt(given, ARGUMENT_CHARS)))
                .orElseGet(() -> "The snippet %s does nearly this: see help(\"%s\")".formatted(name, path));
    }
}
