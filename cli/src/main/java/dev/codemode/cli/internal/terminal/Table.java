package dev.codemode.cli.internal.terminal;

import dev.codemode.catalog.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Rows whose columns line up. */
public final class Table {
    private static final int SUMMARY_CHARS = 100;

    private final List<List<String>> rows = new ArrayList<>();

    public Table(String... headings) {
        rows.add(List.of(headings));
    }

    /** The start of a long text, for a last column. */
    public static String summary(String text) {
        String line = text.strip().lines().findFirst().orElse("");
        return line.length() > SUMMARY_CHARS ? Text.start(line, SUMMARY_CHARS - 1) : line;
    }

    public void add(Object... cells) {
        rows.add(Stream.of(cells)
                .map(cell -> cell.toString().replaceAll("\\s+", " "))
                .toList());
    }

    public void print() {
        int[] widths = new int[rows.getFirst().size()];
        for (List<String> row : rows) {
            for (int column = 0; column < widths.length; column++) {
                widths[column] = Math.max(widths[column], row.get(column).length());
            }
        }
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                line.append(row.get(column))
                        .repeat(' ', widths[column] - row.get(column).length() + 2);
            }
            Console.show(line.toString().stripTrailing());
        }
    }
}
