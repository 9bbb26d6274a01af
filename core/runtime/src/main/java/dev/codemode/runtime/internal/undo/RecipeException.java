package dev.codemode.runtime.internal.undo;

/** A recipe could not be read, or failed. */
final class RecipeException extends Exception {
    private static final long serialVersionUID = 1L;

    RecipeException(String message) {
        super(message);
    }
}
