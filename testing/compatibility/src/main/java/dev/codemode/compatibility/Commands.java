package dev.codemode.compatibility;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Commands and their flags, as lines such as {@code codemode runs list}, {@code codemode runs list --json} and {@code
 * codemode runs list --limit VALUE}. The completion script, which the parser writes, gives all of them in one call, except hidden flags.
 */
record Commands(Launcher launcher) implements Surface {
    private static final String VALUE = " VALUE";
    private static final Pattern FUNCTION = Pattern.compile(
            "(?s)function _picocli_(\\w+)\\(\\) \\{.*?local flag_opts=\"(.*?)\".*?local arg_opts=\"(.*?)\"");
    private static final Pattern QUOTED = Pattern.compile("'(.+?)'");

    @Override
    public String name() {
        return "commands";
    }

    @Override
    public List<String> extract(JarStrings strings, List<String> given) throws IOException, InterruptedException {
        return Stream.concat(completed().stream(), given.stream()).sorted().toList();
    }

    @Override
    public List<String> missing(List<String> lines) throws IOException, InterruptedException {
        List<String> completed = completed();
        List<String> missing = new ArrayList<>();
        for (String line : lines) {
            if (!completed.contains(line) && !isHiddenFlag(line, completed)) {
                missing.add(line);
            }
        }
        return missing;
    }

    private List<String> completed() throws IOException, InterruptedException {
        List<String> lines = new ArrayList<>();
        Matcher function = FUNCTION.matcher(launcher.output("completion"));
        while (function.find()) {
            String command = function.group(1).replace('_', ' ');
            lines.add(command);
            QUOTED.matcher(function.group(2)).results().forEach(flag -> lines.add(command + " " + flag.group(1)));
            QUOTED.matcher(function.group(3))
                    .results()
                    .forEach(flag -> lines.add(command + " " + flag.group(1) + VALUE));
        }
        return lines;
    }

    /** Misuses the flag, so that a parser which knows it complains about its value and runs nothing. */
    private boolean isHiddenFlag(String line, List<String> completed) throws IOException, InterruptedException {
        int flagStart = line.indexOf(" -");
        if (flagStart < 0 || !completed.contains(line.substring(0, flagStart))) {
            return false;
        }
        boolean takesValue = line.endsWith(VALUE);
        String misuse = takesValue ? line.replace(VALUE, "") : line + "=perhaps";
        String complaint = (takesValue ? "Missing required parameter" : "Invalid value") + " for option '";
        return launcher.run(Stream.of(misuse.split(" ", -1)).skip(1).toList())
                .text()
                .contains(complaint);
    }
}
