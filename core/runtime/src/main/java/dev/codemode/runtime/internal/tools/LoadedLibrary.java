package dev.codemode.runtime.internal.tools;

import dev.codemode.runtime.internal.common.SharedMap;
import dev.codemode.snippets.Library;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * One owner's library as it was last read, by key.
 *
 * @param renamed for the key of each former name, that of today
 */
record LoadedLibrary(SharedMap<Library.Saved> snippets, SharedMap<String> renamed, SharedMap<Library.Counts> counts) {
    static final LoadedLibrary EMPTY = new LoadedLibrary(SharedMap.empty(), SharedMap.empty(), SharedMap.empty());

    /** With all about one key read again. */
    LoadedLibrary reread(Library library, String key) {
        return new LoadedLibrary(
                        snippets.with(key, library.saved(key)), renamed.with(key, library.renamedTo(key)), counts)
                .recount(library, key);
    }

    LoadedLibrary recount(Library library, String key) {
        return new LoadedLibrary(snippets, renamed, counts.with(key, Optional.of(library.counts(key))));
    }

    Library.Counts countsOf(String key) {
        return counts.get(key).orElse(Library.Counts.NONE);
    }

    List<Library.Saved> oldestFirst() {
        return snippets.values()
                .sorted(Comparator.comparingLong(Library.Saved::position))
                .toList();
    }
}
