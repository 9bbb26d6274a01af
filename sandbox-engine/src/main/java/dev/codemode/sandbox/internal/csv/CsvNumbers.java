package dev.codemode.sandbox.internal.csv;

import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one file, as spreadsheets of any country write them. */
final class CsvNumbers {
    /** What a spreadsheet's format adds: a currency's sign, and spaces or apostrophes between thousands. */
    private static final Pattern DECORATION = Pattern.compile("[\\p{Sc}\\p{Zs}'’]");

    private static final Pattern AMBIGUOUS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern WITH_POINT = digits("\\.", ",");
    private static final Pattern WITH_COMMA = digits(",", "\\.");
    private static final Pattern CODE = Pattern.compile("0\\d.*|\\+.*");
    private static final int SAFE_BITS = 53;

    private Optional<Character> mark;

    /** @param mark the decimal mark, if it is known */
    CsvNumbers(Optional<Character> mark) {
        this.mark = mark;
    }

    /** Whether it is a number in some notation, and not a code such as a postcode or a telephone number. */
    static boolean looksLikeNumber(String cell) {
        String digits = unsigned(plain(cell));
        return !CODE.matcher(cell).matches()
                && (WITH_POINT.matcher(digits).matches()
                        || WITH_COMMA.matcher(digits).matches());
    }

    boolean knowsMark() {
        return mark.isPresent();
    }

    /** The first cell that can be read in only one way settles the mark. */
    void learnFrom(String cell) {
        String digits = unsigned(plain(cell));
        boolean withPoint = WITH_POINT.matcher(digits).matches();
        if (mark.isEmpty() && withPoint != WITH_COMMA.matcher(digits).matches()) {
            mark = Optional.of(withPoint ? '.' : ',');
        }
    }

    void assume(char usual) {
        mark = mark.or(() -> Optional.of(usual));
    }

    /** A double, or a big integer if a double would round it. Null for an empty cell. */
    @Nullable
    Object read(String cell) {
        if (cell.isBlank()) {
            return null;
        }
        String plain = plain(cell);
        String digits = unsigned(plain);
        if (mark.isEmpty() && AMBIGUOUS.matcher(digits).matches()) {
            throw new IllegalArgumentException(
                    "\"%s\" can be read in two ways. Give decimal: \".\" or \",\"".formatted(cell));
        }
        boolean hasComma = mark.orElse('.') == ',';
        if (!(hasComma ? WITH_COMMA : WITH_POINT).matcher(digits).matches()) {
            throw new IllegalArgumentException("\"%s\" is not a number%s"
                    .formatted(
                            cell.substring(0, Math.min(60, cell.length())),
                            looksLikeNumber(cell) ? " with the decimal mark " + mark.orElse('.') : ""));
        }
        boolean isNegative = plain.length() > digits.length() && !plain.startsWith("+");
        String number = (isNegative ? "-" : "")
                + (hasComma ? digits.replace(".", "").replace(',', '.') : digits.replace(",", ""));
        double rounded = Double.parseDouble(number);
        boolean isInexact = Math.abs(rounded) >= (double) (1L << SAFE_BITS)
                && number.chars().skip(1).allMatch(Character::isDigit);
        return isInexact ? new BigInteger(number) : (Object) rounded;
    }

    private static String plain(String cell) {
        return DECORATION.matcher(cell).replaceAll("");
    }

    /** Accountants put a negative number in brackets, or its sign last. */
    private static String unsigned(String plain) {
        if (plain.startsWith("(") && plain.endsWith(")")) {
            return plain.substring(1, plain.length() - 1);
        }
        if (plain.startsWith("-") || plain.startsWith("−") || plain.startsWith("+")) {
            return plain.substring(1);
        }
        return plain.endsWith("-") ? plain.substring(0, plain.length() - 1) : plain;
    }

    /** India groups digits in twos, but for the last three. */
    private static Pattern digits(String decimal, String grouping) {
        return Pattern.compile(
                "(?:(?:\\d{1,400}|[1-9]\\d{0,2}(?:%2$s\\d{2,3}){0,20}%2$s\\d{3})(?:%1$s\\d{0,400})?|%1$s\\d{1,400})(?:[eE][-+]?\\d{1,3})?"
                        .formatted(decimal, grouping));
    }
}
