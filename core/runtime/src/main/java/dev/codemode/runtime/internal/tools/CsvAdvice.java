package dev.codemode.runtime.internal.tools;

import java.util.Set;
import java.util.regex.Pattern;

/** Tells an agent of the global {@code csv} when its request calls for it. The tool list has no room for the options. */
record CsvAdvice(ToolDirectory directory) {
    static final String TEXT = "Every script has csv.parse(text, {numbers: [columns]}), which gives an object for each"
            + " row, and csv.stringify(rows). With {spreadsheet: true}, that keeps texts like 007 as they are in Excel."
            + " help(\"csv\") has all options.";

    private static final Pattern TOPIC = Pattern.compile("(?i)\\b(csv|tsv|excel|spreadsheet)s?\\b");
    private static final Set<String> PATHS = Set.of("csv", "csv.parse", "csv.stringify");

    boolean suitsQuery(String query) {
        return TOPIC.matcher(query).find() && !isNameTaken();
    }

    boolean suitsPath(String path) {
        return PATHS.contains(path) && !isNameTaken();
    }

    private boolean isNameTaken() {
        return directory.find("csv").isPresent();
    }
}
