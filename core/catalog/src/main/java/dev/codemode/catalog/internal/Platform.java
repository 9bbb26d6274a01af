package dev.codemode.catalog.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What differs between operating systems at run time. What differs in packaging is in {@code packaging/platforms.tsv}. */
public final class Platform {
    private Platform() {}

    public static boolean isWindows() {
        return File.separatorChar == '\\';
    }

    /** What may follow a program's name in the name of its file. */
    public static List<String> programEndings() {
        return isWindows() ? List.of(".exe", ".cmd", ".bat", "") : List.of("");
    }

    /** The command that has the system's shell run this line. */
    public static List<String> inShell(String line) {
        return isWindows() ? List.of("cmd", "/c", line) : List.of("/bin/sh", "-c", line);
    }

    /** The command, at the lowest priority, and adopted at once so that it goes on when this process has ended. */
    public static List<String> inBackground(List<String> command) {
        return isWindows()
                ? command
                : Stream.concat(Stream.of("/bin/sh", "-c", "nice -n 19 \"$@\" &", "sh"), command.stream())
                        .toList();
    }

    /** The program that shows an address in the user's browser. */
    public static String browserOpener() {
        return System.getProperty("os.name").startsWith("Mac") ? "open" : "xdg-open";
    }

    /** The memory that a process holds, or 0 if the system does not say. On Linux, pages that are shared count in part. */
    public static long memoryKb(long pid) {
        try {
            if (Files.isDirectory(Path.of("/proc/self"))) {
                return firstNumber(
                        Files.readString(Path.of("/proc", String.valueOf(pid), "smaps_rollup")), "(?m)^Pss:\\s*(\\d+)");
            }
            Process ps = new ProcessBuilder("ps", "-o", "rss=", "-p", String.valueOf(pid)).start();
            try (InputStream output = ps.getInputStream()) {
                return firstNumber(new String(output.readAllBytes(), UTF_8), "(\\d+)");
            }
        } catch (IOException _) {
            return 0;
        }
    }

    private static long firstNumber(String text, String pattern) {
        Matcher found = Pattern.compile(pattern).matcher(text);
        return found.find() ? Long.parseLong(found.group(1)) : 0;
    }
}
