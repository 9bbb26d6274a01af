package dev.codemode.snippets;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Text;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Names and describes a snippet after the tools that it calls, in the order that it first calls them. */
public final class Naming {
    private static final int MAX_NAME_CHARS = 56;
    private static final int MAX_SUMMARY_CHARS = 90;
    private static final int DESCRIBED_TOOLS = 3;

    private Naming() {}

    /** Such as {@code list-issues-then-send-mail}, or {@code list-issues-by-repo}; with a number if that is taken. */
    public static String name(List<NamedTool> tools, String firstParameter, Predicate<String> isTaken) {
        String words = tools.size() == 1
                ? tools.getFirst().tool().name() + " by " + firstParameter
                : tools.getFirst().tool().name() + " then "
                        + tools.getLast().tool().name();
        String kebab = words.replaceAll("(?<=[a-z])(?=[A-Z])|[^A-Za-z0-9]+", "-")
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^[^a-z]+", "");
        return free(kebab.substring(0, Math.min(kebab.length(), MAX_NAME_CHARS)).replaceFirst("-$", ""), isTaken);
    }

    /** The name, with a number if it is taken or is that of a built-in tool. */
    public static String free(String base, Predicate<String> isTaken) {
        String name = base;
        for (int number = 2; isTaken.test(name) || Header.isBuiltIn(name); number++) {
            name = base + "-" + number;
        }
        return name;
    }

    /** @deprecated A tool's summary need not be true of a script that calls it, so the gateway no longer says this. */
    @Deprecated
    public static String description(List<NamedTool> tools, boolean processesData) {
        return "Calls "
                + tools.stream()
                        .limit(DESCRIBED_TOOLS)
                        .map(tool -> tool.path() + summary(tool))
                        .collect(joining(", then "))
                + (tools.size() > DESCRIBED_TOOLS ? ", and " + (tools.size() - DESCRIBED_TOOLS) + " more" : "")
                + (processesData ? ", and works on the results." : ".");
    }

    private static String summary(NamedTool tool) {
        String sentence = tool.tool().description().strip().split("\\.(\\s|$)|\\R", 2)[0];
        return sentence.isEmpty() ? "" : " (" + Text.start(sentence, MAX_SUMMARY_CHARS) + ")";
    }
}
