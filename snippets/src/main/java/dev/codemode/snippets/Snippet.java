package dev.codemode.snippets;

import dev.codemode.catalog.Json;
import java.time.Instant;

/**
 * One version of a snippet.
 *
 * @param origin the run that it came from, or the file that it is loaded from, or empty
 * @param version counted from 1; 0 for one that is loaded from a folder
 * @param owner the one user who can use it, or {@link Library#PUBLIC}
 */
public record Snippet(
        Header header,
        String source,
        Author author,
        State state,
        int version,
        String origin,
        Instant savedAt,
        String owner) {

    /** Who wrote the text. The names are stored. */
    public enum Author {
        PERSON,
        AGENT,
        REPETITION
    }

    /** The names are stored. */
    public enum State {
        SAVED,
        CANDIDATE,
        REMOVED
    }

    public String name() {
        return header.name();
    }

    public String key() {
        return Header.keyOf(name());
    }

    public boolean isPublic() {
        return owner.equals(Library.PUBLIC);
    }

    public boolean isFromFolder() {
        return version == 0;
    }

    /** Names the text, for what is known about it. */
    public String digest() {
        return Json.digest(source);
    }

    /** Its text, were it to have that name. */
    public String sourceNamed(String name) {
        return Header.renamed(source, name);
    }

    /** The description for a model, which should know when it is reading another model's words. */
    public String markedDescription() {
        String text = header.description().isEmpty() ? "A saved script." : header.description();
        return switch (author) {
            case PERSON -> text;
            case AGENT -> "[Written by an agent] " + text;
            case REPETITION -> "[Learned from an agent's scripts] " + text;
        };
    }
}
