package dev.codemode.connectors;

import dev.codemode.catalog.Glob;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Finds the files under a folder that match a glob. Unlike the JDK's matcher, {@code **} may stand for no folder at
 * all, and folders that cannot match are not walked.
 */
final class FileFinder {
    private static final int MAX_ALTERNATIVES = 256;
    private static final Pattern SLASH = Pattern.compile("/");

    private record Visit(Path folder, List<String> segments) {}

    private final Path root;
    private final SortedSet<String> found = new TreeSet<>();
    private final Set<Visit> visited = new HashSet<>();

    FileFinder(Path root) {
        this.root = root;
    }

    SortedSet<String> find(String glob) {
        List<String> patterns = new ArrayList<>();
        expandBraces(glob, patterns);
        for (String pattern : patterns) {
            List<String> segments = new ArrayList<>(SLASH.splitAsStream(pattern)
                    .filter(segment -> !segment.isEmpty() && !segment.equals("."))
                    .toList());
            if (pattern.startsWith("/") || segments.contains("..")) {
                throw new IllegalArgumentException(glob + " reaches outside the folder");
            }
            if (segments.isEmpty() || segments.getLast().equals("**") || pattern.endsWith("/")) {
                segments.add("*");
            }
            visit(root, segments);
        }
        return found;
    }

    private static void expandBraces(String glob, List<String> patterns) {
        int close = glob.indexOf('}');
        int open = glob.lastIndexOf('{', close);
        if (patterns.size() == MAX_ALTERNATIVES) {
            throw new IllegalArgumentException("the glob has over " + MAX_ALTERNATIVES + " alternatives");
        }
        if (open < 0) {
            patterns.add(glob);
            return;
        }
        for (String choice : glob.substring(open + 1, close).split(",", -1)) {
            expandBraces(glob.substring(0, open) + choice + glob.substring(close + 1), patterns);
        }
    }

    private void visit(Path folder, List<String> segments) {
        if (!visited.add(new Visit(folder, segments))) {
            return;
        }
        String segment = segments.getFirst();
        List<String> rest = segments.subList(1, segments.size());
        if (segment.equals("**")) {
            visit(folder, rest);
        }
        for (Path entry : entries(folder, segment)) {
            if (rest.isEmpty()) {
                if (Files.isRegularFile(entry) && isInside(entry)) {
                    found.add(root.relativize(entry).toString());
                }
            } else if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
                visit(entry, segment.equals("**") ? segments : rest);
            }
        }
    }

    /** A folder that cannot be read has none. */
    private static List<Path> entries(Path folder, String segment) {
        Glob glob = new Glob(segment);
        List<Path> matches = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                String name = entry.getFileName().toString();
                if (glob.matches(name) && (segment.startsWith(".") || !name.startsWith("."))) {
                    matches.add(entry);
                }
            }
            return matches;
        } catch (IOException | DirectoryIteratorException _) {
            return List.of();
        }
    }

    private boolean isInside(Path file) {
        try {
            return !Files.isSymbolicLink(file) || file.toRealPath().startsWith(root);
        } catch (IOException _) {
            return false;
        }
    }
}
