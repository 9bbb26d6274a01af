package dev.codemode.snippets;

/** A snippet cannot be read, saved or found. The message is for whoever wrote or asked for it. */
public final class SnippetException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public SnippetException(String message) {
        super(message);
    }

    public SnippetException(int line, String message) {
        super(line > 0 ? "line " + line + ": " + message : message);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
