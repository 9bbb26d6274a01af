package dev.codemode.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Compares what a page of the manual shows with what was printed. The two must be the same from start to end, but for
 * these:
 *
 * <ul>
 *   <li>{@code …} stands for any part of a line, and on a line of its own for any number of lines.
 *   <li>A run of spaces may have any length, since columns are as wide as what they hold.
 *   <li>The id of a run or job, and the server's address, are stand-ins. Each takes the real value when it is first
 *       printed, and means that value in later commands and output.
 * </ul>
 */
final class ShownOutput {
    private static final String ID = "\\b[rj]_[a-z0-9]{8,}";
    private static final Pattern STAND_IN = Pattern.compile(ID + "|127\\.0\\.0\\.1:\\d+");
    private static final Pattern PIECE =
            Pattern.compile("(?m)(?<lines>^ *…\n)|(?<standIn>" + STAND_IN + ")|(?<spaces> +)|(?s:.)");

    private final Map<String, String> realValues = new HashMap<>();

    /** A stand-in that was never printed is refused, so that no command goes to the port that the page names. */
    String withRealValues(String command) {
        return STAND_IN.matcher(command).replaceAll(standIn -> {
            String real = realValues.get(standIn.group());
            if (real == null) {
                throw new AssertionError("no earlier example has printed " + standIn.group());
            }
            return real;
        });
    }

    boolean matches(String shown, String printed) {
        List<String> newStandIns = new ArrayList<>();
        StringBuilder regex = new StringBuilder();
        Matcher piece = PIECE.matcher(shown.stripTrailing() + "\n");
        while (piece.find()) {
            regex.append(regexFor(piece, newStandIns));
        }
        // A progress bar redraws itself with carriage returns, which end no line.
        Matcher match = Pattern.compile(regex.toString(), Pattern.UNIX_LINES).matcher(printed.stripTrailing() + "\n");
        if (!match.matches()) {
            return false;
        }
        for (int i = 0; i < newStandIns.size(); i++) {
            realValues.put(newStandIns.get(i), match.group(i + 1));
        }
        return true;
    }

    private String regexFor(Matcher piece, List<String> newStandIns) {
        String text = piece.group();
        if (piece.group("lines") != null) {
            return "(?:.*\n)*";
        }
        if (piece.group("spaces") != null) {
            return " +";
        }
        if (piece.group("standIn") == null) {
            return text.equals("…") ? ".*" : Pattern.quote(text);
        }
        if (realValues.containsKey(text)) {
            return Pattern.quote(realValues.get(text));
        }
        if (newStandIns.contains(text)) {
            return "(?:\\" + (newStandIns.indexOf(text) + 1) + ")";
        }
        newStandIns.add(text);
        return "(" + STAND_IN + ")";
    }
}
