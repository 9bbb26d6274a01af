package dev.codemode.runtime.internal.tools;

import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Folders;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.SnippetException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The snippets in the configured folders. A file is read again only when it has changed. Not for several threads. */
final class FolderSnippets {
    /** Up to this many files, looking at them all costs a call little. */
    private static final int FEW_FILES = 200;

    /** How long a look at more than that is relied on. */
    private static final Duration TRUSTED = Duration.ofSeconds(2);

    /** The snippets by key, in the order of their files, and what is wrong with the other files. */
    record Loaded(Map<String, Snippet> snippets, List<String> problems) {
        static final Loaded NONE = new Loaded(Map.of(), List.of());
    }

    private final List<Folders.Folder> folders;
    private final Function<Snippet, Facts> factsOf;
    private List<Folders.Stamp> files = List.of();
    private List<String> missingFolders = List.of();
    private Map<Folders.Stamp, Snippet> read = Map.of();
    private Map<String, Folders.Stamp> stampsByKey = Map.of();
    private long scannedAt;
    private Loaded loaded = Loaded.NONE;

    FolderSnippets(List<Folders.Folder> folders, Function<Snippet, Facts> factsOf) {
        this.folders = folders;
        this.factsOf = factsOf;
    }

    Loaded loaded() {
        return loaded;
    }

    /** Whether there are so many files, and they were looked at so lately, that another look can wait. */
    boolean isTrusted() {
        return files.size() > FEW_FILES && System.nanoTime() - scannedAt < TRUSTED.toNanos();
    }

    /** Whether the snippet of this key is from a file that has changed or gone. */
    boolean hasChanged(String key) {
        Folders.Stamp stamp = stampsByKey.get(key);
        return stamp != null
                && !Folders.scan(new Folders.Folder(stamp.file(), stamp.namespace()))
                        .equals(List.of(stamp));
    }

    /** Returns whether anything has changed. */
    boolean scan() {
        List<Folders.Stamp> found = folders.stream()
                .flatMap(folder -> Folders.scan(folder).stream())
                .toList();
        List<String> missing = folders.stream()
                .filter(folder -> !Files.isDirectory(folder.path()))
                .map(folder -> folder.path() + ": no such folder")
                .toList();
        boolean changed = !found.equals(files) || !missing.equals(missingFolders);
        if (changed) {
            load(found, missing);
        }
        scannedAt = System.nanoTime();
        return changed;
    }

    private void load(List<Folders.Stamp> found, List<String> missing) {
        Map<Folders.Stamp, Snippet> nowRead = new HashMap<>();
        Map<String, Folders.Stamp> stamps = new HashMap<>();
        Map<String, Snippet> snippets = new LinkedHashMap<>();
        List<String> problems = new ArrayList<>(missing);
        for (Folders.Stamp file : found) {
            try {
                Snippet snippet = Objects.requireNonNullElseGet(read.get(file), () -> Folders.load(file));
                nowRead.put(file, snippet);
                String problem = factsOf.apply(snippet).problem();
                if (!problem.isEmpty()) {
                    throw new SnippetException(problem);
                }
                Snippet rival = snippets.putIfAbsent(snippet.key(), snippet);
                if (rival != null) {
                    throw new SnippetException(rival.origin() + " has the name " + rival.name() + " already");
                }
                stamps.put(snippet.key(), file);
            } catch (IllegalArgumentException e) {
                problems.add(file.file() + ": " + e.getMessage());
            }
        }
        files = found;
        missingFolders = missing;
        read = nowRead;
        stampsByKey = stamps;
        loaded = new Loaded(snippets, problems);
    }
}
