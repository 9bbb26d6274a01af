package dev.codemode.sandbox.internal.csv;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Splits a text into its rows and cells. */
final class CsvRows {
    /** On a tie the earlier wins, since a comma is the likeliest to be a part of the cells. */
    private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',');

    private static final int SAMPLE_CHARS = 65_536;
    private static final int SAMPLE_ROWS = 50;
    private static final Pattern DECLARED = Pattern.compile("\"?sep=(.)\"?[ ,;\\t]*(?=\\R)");
    private static final Pattern TEXT_FORMULA = Pattern.compile("=\"((?:[^\"]|\"\")*+)\"");

    /** @param width how many cells there are up to the last that is not empty */
    record Row(long line, List<String> cells, int width) {}

    private CsvRows() {}

    /** A model's text often comes as a block of Markdown. */
    static String withoutFence(String text) {
        int start = text.indexOf('\n');
        return text.startsWith("```") && text.stripTrailing().endsWith("\n```")
                ? text.substring(start, text.lastIndexOf("```"))
                : text;
    }

    /** Without a byte order mark and the first lines. Those stay as blank lines, so that the others keep their numbers. */
    static String withoutStart(String text, int lines) {
        int start = text.startsWith("\uFEFF") ? 1 : 0;
        Matcher lineEnd = Pattern.compile("\r\n?|\n").matcher(text);
        int skipped = 0;
        for (; skipped < lines && start < text.length(); skipped++) {
            start = lineEnd.find() ? lineEnd.end() : text.length();
        }
        return start == 0 ? text : "\n".repeat(skipped) + text.substring(start);
    }

    /** The one that Excel's first line names, or else the one that gives most rows the same number of cells. */
    static char delimiterOf(String text) {
        Matcher declared = DECLARED.matcher(text);
        if (declared.lookingAt()) {
            return declared.group(1).charAt(0);
        }
        String sample = text.substring(0, Math.min(text.length(), SAMPLE_CHARS));
        char best = ',';
        long most = 0;
        for (char candidate : DELIMITERS) {
            long agreeing = agreeingRows(sample, candidate);
            if (agreeing > most) {
                best = candidate;
                most = agreeing;
            }
        }
        return best;
    }

    /** Those that have any text. Spaces around a cell count only within quotes. */
    static List<Row> read(String text, char delimiter) {
        Matcher declared = DECLARED.matcher(text);
        List<Row> rows = new ArrayList<>();
        try {
            reader(delimiter, text)
                    .allowUnclosedQuote(false)
                    .build(new Handler(), declared.lookingAt() ? text.substring(declared.end()) : text)
                    .forEach(row -> {
                        if (row.width() > 0) {
                            rows.add(row);
                        }
                    });
            return rows;
        } catch (CsvParseException e) {
            throw new IllegalArgumentException(
                    "a quote is not closed, or text follows it, in the first row after line %d. A quote within a quoted cell is written twice"
                            .formatted(rows.isEmpty() ? 0 : rows.getLast().line()),
                    e);
        }
    }

    private static long agreeingRows(String sample, char delimiter) {
        try {
            return reader(delimiter, sample).allowUnclosedQuote(true).build(new Handler(), sample).stream()
                    .limit(SAMPLE_ROWS)
                    .filter(row -> row.cells().size() > 1)
                    .collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()))
                    .values()
                    .stream()
                    .reduce(0L, Math::max);
        } catch (CsvParseException _) {
            return 0;
        }
    }

    private static CsvReader.CsvReaderBuilder reader(char delimiter, String text) {
        CsvReader.CsvReaderBuilder reader = CsvReader.builder()
                .fieldSeparator(delimiter)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .maxBufferSize(Integer.MAX_VALUE - 8);
        // This takes the library's slower parser, which a program's own output never needs.
        boolean hasSpaceAtQuote =
                delimiter != ' ' && (text.contains(delimiter + " \"") || text.contains("\" " + delimiter));
        return reader.trimWhitespacesAroundQuotes(hasSpaceAtQuote);
    }

    private static final class Handler extends AbstractBaseCsvCallbackHandler<Row> {
        private final List<String> cells = new ArrayList<>();
        private int width;

        @Override
        protected void handleBegin(long line) {
            cells.clear();
            width = 0;
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean isQuoted) {
            String cell = new String(buffer, offset, length);
            cell = isQuoted ? cell : cell.strip();
            if (cell.startsWith("=\"")) {
                // This is how a file has a spreadsheet keep a cell as text.
                Matcher formula = TEXT_FORMULA.matcher(cell);
                cell = formula.matches() ? formula.group(1).replace("\"\"", "\"") : cell;
            }
            cells.add(cell);
            width = cell.isEmpty() ? width : cells.size();
        }

        @Override
        protected Row buildRecord() {
            return new Row(getStartingLineNumber(), List.copyOf(cells), width);
        }
    }
}
