package dev.codemode.catalog.internal;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Completes the commands that a message suggests with the options that are in use, so that they work as they stand. */
public record CommandHints(List<String> options) {
    public static final CommandHints NONE = new CommandHints(List.of());

    private static final Pattern COMMAND = Pattern.compile(
            "\\bcodemode (?:auth (?:'(?:[^']|'\\\\'')*+'|\\S*\\w)|snippets promote [^\\s`]++|runs list"
                    + "|approve|reject|eval|undo|marks|validate|test|import|add|init)(?!\\w)(?: (?:r_\\w++|--resume|--reread|--json))*+");

    public CommandHints {
        options = List.copyOf(options);
    }

    public static CommandHints ofConfig(Optional<Path> file) {
        return file.map(named -> new CommandHints(
                        List.of("--config", named.toAbsolutePath().normalize().toString())))
                .orElse(NONE);
    }

    /** The word as a shell needs it. */
    public static String quoted(String word) {
        return word.matches("[\\w./:@%+=,-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** The options, ready to follow a command. */
    public String added() {
        return options.stream().map(word -> " " + quoted(word)).collect(joining());
    }

    public String complete(String message) {
        return options.isEmpty()
                ? message
                : COMMAND.matcher(message).replaceAll(command -> Matcher.quoteReplacement(command.group() + added()));
    }
}
