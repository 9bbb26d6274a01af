package dev.codemode.sandbox.internal.csv;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.codemode.sandbox.internal.JsonTokens;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Writes rows as CSV. */
public final class CsvText {
    /** The longest text that a formula can quote. */
    private static final int MAX_LITERAL_CHARS = 255;

    /** A spreadsheet takes these for the start of a formula, or drops them. */
    private static final Pattern FORMULA = Pattern.compile("[-=+@'\\s]");

    /** A spreadsheet may take these for a number, a date or a truth value. */
    private static final Pattern CONVERTED = Pattern.compile("(?i).{0,30}\\d.{0,30}|true|false|#.*");

    /**
     * How to write rows.
     *
     * @param columns the keys to write; if there are none, all that any row has
     * @param isForSpreadsheet whether texts are written so that a spreadsheet keeps them as they are
     */
    public record Options(char delimiter, boolean hasHeader, List<String> columns, boolean isForSpreadsheet) {}

    private final String json;
    private final Options options;

    private CsvText(String json, Options options) {
        this.json = json;
        this.options = options;
    }

    /** The JSON is an array of objects or of arrays. */
    public static String of(String rowsJson, Options options) {
        return new CsvText(rowsJson, options).write();
    }

    private String write() {
        Set<String> columns = new LinkedHashSet<>(options.columns());
        if (columns.isEmpty()) {
            forEachRow(record -> columns.addAll(record.keySet()), _ -> {});
        }
        // Without the mark, Excel reads the file in the system's own encoding.
        StringWriter text = new StringWriter().append(options.isForSpreadsheet() ? "\uFEFF" : "");
        try (CsvWriter writer = CsvWriter.builder()
                .fieldSeparator(options.delimiter())
                .lineDelimiter(options.isForSpreadsheet() ? LineDelimiter.CRLF : LineDelimiter.LF)
                .quoteStrategy(new QuoteStrategy() {
                    @Override
                    public boolean quoteValue(int line, int field, String value) {
                        return !value.equals(value.strip());
                    }
                })
                .build(text)) {
            if (options.hasHeader() && !columns.isEmpty()) {
                writer.writeRecord(columns.stream().map(this::asText).toList());
            }
            forEachRow(
                    record -> writer.writeRecord(columns.stream()
                            .map(key -> record.getOrDefault(key, ""))
                            .toList()),
                    writer::writeRecord);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private void forEachRow(Consumer<Map<String, String>> records, Consumer<List<String>> lists) {
        try (JsonParser tokens = JsonTokens.of(json)) {
            tokens.nextToken();
            for (int index = 0; tokens.nextToken() != JsonToken.END_ARRAY; index++) {
                if (tokens.isExpectedStartObjectToken()) {
                    Map<String, String> record = new LinkedHashMap<>();
                    for (String key = tokens.nextName(); key != null; key = tokens.nextName()) {
                        tokens.nextToken();
                        record.put(key, cell(tokens));
                    }
                    records.accept(record);
                } else if (tokens.isExpectedStartArrayToken()) {
                    List<String> cells = new ArrayList<>();
                    while (tokens.nextToken() != JsonToken.END_ARRAY) {
                        cells.add(cell(tokens));
                    }
                    lists.accept(cells);
                } else {
                    throw new IllegalArgumentException("rows[" + index + "] is neither an object nor an array");
                }
            }
        }
    }

    /** An object or an array stays JSON. */
    private String cell(JsonParser tokens) {
        if (tokens.currentToken().isStructStart()) {
            int start = (int) tokens.currentTokenLocation().getCharOffset();
            tokens.skipChildren();
            return json.substring(start, (int) tokens.currentLocation().getCharOffset());
        }
        return switch (tokens.currentToken()) {
            case VALUE_NULL -> "";
            case VALUE_STRING -> asText(tokens.getString());
            default -> tokens.getString();
        };
    }

    private String asText(String text) {
        boolean isFormula = options.isForSpreadsheet() && FORMULA.matcher(text).lookingAt();
        if (isFormula && (text.length() > MAX_LITERAL_CHARS || text.contains("\n") || text.contains("\r"))) {
            return "'" + text;
        }
        boolean isAtRisk = isFormula
                || (options.isForSpreadsheet()
                        && text.length() <= MAX_LITERAL_CHARS
                        && CONVERTED.matcher(text).matches());
        return isAtRisk ? "=\"" + text.replace("\"", "\"\"") + "\"" : text;
    }
}
