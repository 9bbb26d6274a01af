package dev.codemode.snippets.internal;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/**
 * What a script does with a literal, as far as the code around it shows. It is a guess, which only orders a search and
 * names parameters: a replay decides what holds.
 *
 * @param subject what a condition tests, such as {@code total} in {@code order.total > 100}
 * @param operator how, with the subject on the left; a method such as {@code includes} counts as one
 * @param variable the variable that it is the whole value of, or empty
 */
record LiteralUse(Role role, String subject, String operator, String variable) {
    enum Role {
        /** Decides which data count. */
        CONDITION,
        /** Says how many to keep. */
        LIMIT,
        VALUE,
        /** Belongs to the way of doing it, as an index, a separator or the number of calls at once does. */
        MECHANICAL
    }

    private static final int CONTEXT_CHARS = 60;
    private static final int MAX_USES = 20;

    private static final String COMPARISON = "([<>]=?|[=!]==?)";
    private static final Pattern DECLARED = Pattern.compile("(?:const|let|var|,)\\s*\\b([A-Za-z_]\\w*)\\s*=\\s*$");
    private static final Pattern STATEMENT_END = Pattern.compile("^\\h*([;,\\r\\n]|//|$)");
    private static final Pattern COMPARED_ON_RIGHT = Pattern.compile("(\\w*)\\W*?(?<![=<>!])" + COMPARISON + "\\s*$");
    private static final Pattern COMPARED_ON_LEFT = Pattern.compile("^\\s*" + COMPARISON + "\\s*(?:\\w+\\.)*(\\w*)");
    private static final Pattern SOUGHT =
            Pattern.compile("(\\w*)\\W*\\.(includes|startsWith|endsWith|has|match|test)\\(\\s*$");
    private static final Pattern COUNT_KEPT = Pattern.compile("\\.slice\\(\\s*0\\s*,\\s*$");
    private static final Pattern MECHANICAL_PLACE = Pattern.compile("""
            (\\.(toFixed|slice|substring|splice|at|padStart|padEnd)\\(|console\\.\\w+\\(|Error\\(\
            |typeof\\s[^=]*[=!]==?|null\\s*,)\\s*$""");
    private static final Pattern CALLBACK_FOLLOWS = Pattern.compile("^\\s*,\\s*(async\\b|\\(|\\w+\\s*=>)");
    private static final Pattern SCALED = Pattern.compile("[*/]=?\\s*$");

    /** Of the literal that is between those offsets in the code. */
    static LiteralUse of(String code, int start, int end, JsonNode value) {
        Matcher declared = DECLARED.matcher(before(code, start));
        if (!declared.find() || !STATEMENT_END.matcher(after(code, end)).find()) {
            return at(code, start, end, value, "");
        }
        String variable = declared.group(1);
        List<LiteralUse> uses = Pattern.compile("(?<![\\w.])" + variable + "\\b")
                .matcher(code)
                .region(end, code.length())
                .results()
                .limit(MAX_USES)
                .map(use -> at(code, use.start(), use.end(), value, variable))
                .toList();
        return uses.stream()
                .min(Comparator.comparing(LiteralUse::role))
                .orElseGet(() -> new LiteralUse(Role.MECHANICAL, "", "", variable));
    }

    /** For a property of the script's argument. */
    static LiteralUse ofArgument(String name) {
        return new LiteralUse(Role.VALUE, "", "", name);
    }

    boolean testsTheSameAs(LiteralUse other) {
        return role == Role.CONDITION
                && other.role == Role.CONDITION
                && subject.equals(other.subject)
                && operator.equals(other.operator);
    }

    private static LiteralUse at(String code, int start, int end, JsonNode value, String variable) {
        String before = before(code, start);
        String after = after(code, end);
        if (MECHANICAL_PLACE.matcher(before).find() || (value.isString() && !Words.isWord(value.stringValue()))) {
            return new LiteralUse(Role.MECHANICAL, "", "", variable);
        }
        if (value.isNumber() && COUNT_KEPT.matcher(before).find()) {
            return new LiteralUse(Role.LIMIT, "", "", variable);
        }
        for (Pattern place : List.of(COMPARED_ON_RIGHT, SOUGHT)) {
            Matcher found = place.matcher(before);
            if (found.find()) {
                return new LiteralUse(Role.CONDITION, found.group(1), plain(found.group(2)), variable);
            }
        }
        Matcher onLeft = COMPARED_ON_LEFT.matcher(after);
        if (onLeft.find()) {
            return new LiteralUse(Role.CONDITION, onLeft.group(2), mirrored(plain(onLeft.group(1))), variable);
        }
        return new LiteralUse(isMechanical(value, before, after) ? Role.MECHANICAL : Role.VALUE, "", "", variable);
    }

    private static boolean isMechanical(JsonNode value, String before, String after) {
        String text = Scalars.text(value);
        return value.isNumber()
                && (before.endsWith("[")
                        || (before.stripTrailing().endsWith(",")
                                && CALLBACK_FOLLOWS.matcher(after).find())
                        || (text.matches("10+") && SCALED.matcher(before).find())
                        || (text.matches("-?[01]") && !before.matches("(?s).*[{,]\\s*\\w+\\s*:\\s*")));
    }

    private static String plain(String operator) {
        return operator.length() == 3 && operator.endsWith("==") ? operator.substring(0, 2) : operator;
    }

    private static String mirrored(String operator) {
        return operator.startsWith("<") ? operator.replace('<', '>') : operator.replace('>', '<');
    }

    private static String before(String code, int start) {
        return code.substring(Math.max(0, start - CONTEXT_CHARS), start);
    }

    private static String after(String code, int end) {
        return code.substring(end, Math.min(code.length(), end + CONTEXT_CHARS));
    }
}
