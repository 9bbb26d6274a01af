package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.Section;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The kinds of personal data that the setting {@code mask} can name, in the order of application: an address may hold digits, and a card number may look like a phone's. */
public enum MaskKind {
    EMAIL("(?<![\\p{L}\\d._%+-])[\\p{L}\\d._%+-]{1,64}+@(?:[\\p{L}\\d-]{1,63}+\\.){1,8}\\p{L}{2,24}+"),
    CARD("(?<![\\w.+-])(?:[2-6]\\d{12,18}+|[2-6]\\d{3}([ -])\\d{4,6}\\1\\d{4,5}(?:\\1\\d{4})?)(?!\\w)"),
    PHONE(
            "(?<![\\w+])(?:\\+[1-9](?:[ .()-]{0,2}\\d){7,14}|(?:\\(\\d{3}\\) ?|(?<![.-])\\d{3}[ .-])\\d{3}[ .-]\\d{4})(?!\\w)");

    private final Pattern pattern;

    MaskKind(String pattern) {
        this.pattern = Pattern.compile(pattern);
    }

    /** Reads {@code true}, or a list such as {@code ["email", "card"]}. */
    static List<MaskKind> read(Section section) {
        if (section.node().isBoolean()) {
            return section.node().booleanValue() ? List.of(values()) : List.of();
        }
        return section.elements().stream()
                .flatMap(kind -> kind.oneOf(List.of("email", "phone", "card")).stream())
                .map(name -> valueOf(name.toUpperCase(Locale.ROOT)))
                .sorted()
                .toList();
    }

    public Pattern pattern() {
        return pattern;
    }
}
