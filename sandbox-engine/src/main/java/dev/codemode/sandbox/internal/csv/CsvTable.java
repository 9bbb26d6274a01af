package dev.codemode.sandbox.internal.csv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a CSV text holds.
 *
 * @param names one for each cell of a row, or none if the text has no header
 * @param rows whose cells are strings, or what {@link CsvNumbers#read} gives
 */
public record CsvTable(List<String> names, List<@Nullable Object[]> rows) {
    /** A title, an address and the like take no more than this. */
    private static final int MAX_ROWS_ABOVE_HEADER = 20;

    private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|sum):?");

    /**
     * How to read a text.
     *
     * @param columns the names, in place of a header's
     * @param skip how many lines to leave out at the start
     * @param numbers the columns that are numbers, by name, or by position if there are no names
     * @param findsNumbers whether every column that has only numbers is one too
     */
    public record Options(
            Optional<Character> delimiter,
            boolean hasHeader,
            List<String> columns,
            int skip,
            List<String> numbers,
            boolean findsNumbers,
            Optional<Character> decimal) {}

    public static CsvTable parse(String whole, Options options, Consumer<String> warnings) {
        String text = CsvRows.withoutStart(CsvRows.withoutFence(whole), options.skip());
        char delimiter = options.delimiter().orElseGet(() -> CsvRows.delimiterOf(text));
        List<CsvRows.Row> rows = CsvRows.read(text, delimiter);
        List<String> names = options.columns();
        if (options.hasHeader() && !rows.isEmpty()) {
            int header = options.skip() > 0 ? 0 : findHeader(rows);
            if (header > 0) {
                warnings.accept("csv.parse took line %d for the header, and left out what is above it."
                        .formatted(rows.get(header).line()));
            }
            names = names.isEmpty() ? namesIn(rows.subList(header, rows.size())) : names;
            rows = rows.subList(header + 1, rows.size());
        }
        CsvTable table = new CsvTable(names, new ArrayList<>(rows.size()));
        for (CsvRows.Row row : rows) {
            table.rows.add(cellsOf(row, names, delimiter));
        }
        if (!rows.isEmpty()) {
            table.readNumbers(rows, options, delimiter);
            if (options.findsNumbers()) {
                table.warnOfStrayTexts(rows, warnings);
            }
            CsvRows.Row last = rows.getLast();
            if (TOTAL.matcher(last.cells().stream()
                            .filter(cell -> !cell.isEmpty())
                            .findFirst()
                            .orElse(""))
                    .matches()) {
                warnings.accept(
                        "csv.parse kept line %d as the last row, but it looks like a total.".formatted(last.line()));
            }
        }
        return table;
    }

    /** Above it there may be titles, which have one cell, or a block of narrow rows that a blank line sets apart. */
    private static int findHeader(List<CsvRows.Row> rows) {
        int usual = rows.stream()
                .limit(5L * MAX_ROWS_ABOVE_HEADER)
                .collect(Collectors.groupingBy(CsvRows.Row::width, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .orElseThrow()
                .getKey();
        boolean areTitles = true;
        for (int i = 0; i < Math.min(rows.size(), MAX_ROWS_ABOVE_HEADER); i++) {
            if (rows.get(i).width() >= usual) {
                return areTitles || rows.get(i).line() > rows.get(i - 1).line() + 1 ? i : 0;
            }
            areTitles &= rows.get(i).width() == 1;
        }
        return 0;
    }

    /** A spreadsheet pads the header with empty cells, which name a column only if that has any text. */
    private static List<String> namesIn(List<CsvRows.Row> headerAndRows) {
        List<String> header = headerAndRows.getFirst().cells();
        int width = Math.min(
                header.size(),
                headerAndRows.stream().mapToInt(CsvRows.Row::width).max().orElse(0));
        Set<String> names = new LinkedHashSet<>();
        Map<String, Integer> counts = new HashMap<>();
        for (int i = 0; i < width; i++) {
            String given = header.get(i).replace('\u00a0', ' ').strip();
            String name = given.isEmpty() ? "column" + (i + 1) : given;
            for (String unique = name; !names.add(unique); ) {
                unique = name + "_" + (counts.merge(name, 1, Integer::sum) + 1);
            }
        }
        return List.copyOf(names);
    }

    private static @Nullable Object[] cellsOf(CsvRows.Row row, List<String> names, char delimiter) {
        if (!names.isEmpty() && row.width() > names.size()) {
            throw new IllegalArgumentException(
                    "line %d has %d cells, but there are %d columns: %s. A cell with the delimiter \"%s\" needs quotes. If that is not the header, give skip: the number of lines above it"
                            .formatted(
                                    row.line(),
                                    row.width(),
                                    names.size(),
                                    listed(names),
                                    delimiter == '\t' ? "\\t" : delimiter));
        }
        Object[] cells = Arrays.copyOf(
                row.cells().toArray(), names.isEmpty() ? row.cells().size() : names.size());
        Arrays.fill(cells, Math.min(cells.length, row.cells().size()), cells.length, "");
        return cells;
    }

    private void readNumbers(List<CsvRows.Row> lines, Options options, char delimiter) {
        int[] columns = IntStream.concat(
                        options.numbers().stream().mapToInt(this::columnNamed),
                        IntStream.range(0, options.findsNumbers() ? rows.getFirst().length : 0)
                                .filter(this::hasOnlyNumbers))
                .distinct()
                .toArray();
        CsvNumbers numbers = new CsvNumbers(options.decimal());
        for (int column : columns) {
            textsIn(column).takeWhile(_ -> !numbers.knowsMark()).forEach(numbers::learnFrom);
        }
        if (delimiter == ',') {
            // Where the comma is the decimal mark, spreadsheets choose another delimiter.
            numbers.assume('.');
        }
        for (int column : columns) {
            for (int i = 0; i < rows.size(); i++) {
                @Nullable Object[] row = rows.get(i);
                try {
                    if (column < row.length && row[column] instanceof String cell) {
                        row[column] = numbers.read(cell);
                    }
                } catch (IllegalArgumentException e) {
                    throw new IllegalArgumentException(
                            "line %d, column %s: %s".formatted(lines.get(i).line(), label(column), e.getMessage()), e);
                }
            }
        }
    }

    /** A script that adds up such a column would join texts. */
    private void warnOfStrayTexts(List<CsvRows.Row> lines, Consumer<String> warnings) {
        for (int column = 0; column < rows.getFirst().length; column++) {
            List<String> sample = textsIn(column).limit(100).toList();
            if (2 * sample.stream().filter(CsvNumbers::looksLikeNumber).count() <= sample.size()) {
                continue;
            }
            for (int i = 0; i < rows.size(); i++) {
                String cell = textAt(rows.get(i), column);
                if (!cell.isBlank() && !CsvNumbers.looksLikeNumber(cell)) {
                    warnings.accept("csv.parse left column %s as strings, because line %d has \"%s\"."
                            .formatted(label(column), lines.get(i).line(), listed(List.of(cell))));
                    break;
                }
            }
        }
    }

    private String label(int column) {
        return names.isEmpty() ? String.valueOf(column) : names.get(column);
    }

    private int columnNamed(String name) {
        int column = names.isEmpty() && name.matches("\\d{1,9}") ? Integer.parseInt(name) : names.indexOf(name);
        if (column < 0) {
            throw new IllegalArgumentException("there is no column %s; %s"
                    .formatted(
                            name,
                            names.isEmpty() ? "without a header, they count from 0" : "there are " + listed(names)));
        }
        return column;
    }

    private boolean hasOnlyNumbers(int column) {
        return textsIn(column).findAny().isPresent() && textsIn(column).allMatch(CsvNumbers::looksLikeNumber);
    }

    private Stream<String> textsIn(int column) {
        return rows.stream().map(row -> textAt(row, column)).filter(cell -> !cell.isBlank());
    }

    private static String textAt(@Nullable Object[] row, int column) {
        return column < row.length && row[column] instanceof String cell ? cell : "";
    }

    private static String listed(List<String> names) {
        String all = String.join(", ", names);
        return all.length() > 300 ? all.substring(0, 300) + "…" : all;
    }
}
