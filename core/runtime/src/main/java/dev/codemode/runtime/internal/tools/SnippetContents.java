package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.ToolSource;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.common.SharedMap;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The snippets at one moment. Finding one takes no longer in a large library. */
public final class SnippetContents {
    /**
     * Stands for all contents that differ only in counts within their tiers. Equal only to itself, so it is a key for
     * whatever is worked out from them.
     */
    public static final class Edition {
        private final Lazy<Server> server;

        private Edition(Supplier<Server> server) {
            this.server = new Lazy<>(server);
        }
    }

    /** For a text that no worker was to be had for. If it is broken, calling it will say so. */
    static final Facts UNPARSED = Facts.of(Syntax.UNKNOWN);

    private final FolderSnippets.Loaded files;
    private final LoadedLibrary shared;
    private final LoadedLibrary own;
    private final SharedMap<Facts> facts;
    private final Edition edition;
    private final Lazy<Map<String, SnippetEntry>> entries = new Lazy<>(this::listEntries);

    SnippetContents(
            FolderSnippets.Loaded files,
            LoadedLibrary shared,
            LoadedLibrary own,
            SharedMap<Facts> facts,
            Optional<Edition> sameAs) {
        this.files = files;
        this.shared = shared;
        this.own = own;
        this.facts = facts;
        this.edition = sameAs.orElseGet(() -> new Edition(this::declare));
    }

    /** By its name or a former one, or by the key of either. */
    public Optional<SnippetEntry> find(String name) {
        String key = Header.keyOf(name);
        return visible(key).or(() -> own.renamed().get(key).flatMap(this::visible));
    }

    /** Like {@link #find}, but throws with the nearest name. */
    public SnippetEntry require(String name) {
        return find(name)
                .orElseThrow(() -> RequestException.notFound(
                        "snippet",
                        name,
                        entries().values().stream()
                                .map(entry -> entry.snippet().name())
                                .toList()));
    }

    /** By key, oldest first. */
    public Map<String, SnippetEntry> entries() {
        return entries.get();
    }

    /** What is wrong with the files that are not among the entries, and which snippets are hidden. */
    public List<String> problems() {
        List<String> problems = new ArrayList<>(files.problems());
        stored().forEach(snippet -> find(snippet.name())
                .map(SnippetEntry::snippet)
                .filter(rival -> !rival.equals(snippet))
                .ifPresent(rival -> problems.add(
                        rival.isFromFolder()
                                ? rival.origin() + ": it hides the library's snippet " + snippet.name()
                                : "a public snippet hides your own " + snippet.name())));
        return problems;
    }

    public Server asServer() {
        return edition.server.get();
    }

    public Edition edition() {
        return edition;
    }

    /** A public snippet's former name goes on hiding a private snippet, as it did before. */
    private Optional<SnippetEntry> visible(String key) {
        return publicEntry(key)
                .or(() -> shared.renamed().get(key).flatMap(this::publicEntry))
                .or(() -> entryIn(own, key));
    }

    private Optional<SnippetEntry> publicEntry(String key) {
        return Optional.ofNullable(files.snippets().get(key))
                .map(snippet -> entry(snippet, shared, List.of()))
                .or(() -> entryIn(shared, key));
    }

    private Optional<SnippetEntry> entryIn(LoadedLibrary library, String key) {
        return library.snippets().get(key).map(saved -> entry(saved.snippet(), library, saved.formerNames()));
    }

    private SnippetEntry entry(Snippet snippet, LoadedLibrary library, List<String> formerNames) {
        return new SnippetEntry(
                snippet, facts.get(snippet.source()).orElse(UNPARSED), library.countsOf(snippet.key()), formerNames);
    }

    private Stream<Snippet> stored() {
        return Stream.of(shared, own)
                .flatMap(library -> library.oldestFirst().stream())
                .map(Library.Saved::snippet);
    }

    private Map<String, SnippetEntry> listEntries() {
        Map<String, SnippetEntry> all = new LinkedHashMap<>();
        Stream.concat(files.snippets().values().stream(), stored())
                .forEach(snippet -> find(snippet.name())
                        .filter(entry -> entry.snippet().equals(snippet))
                        .ifPresent(entry -> all.put(snippet.key(), entry)));
        return all;
    }

    private Server declare() {
        return Server.of(
                ServerName.SNIPPETS,
                new ToolSource.Listing(
                        "",
                        entries().values().stream().map(SnippetEntry::asTool).toList()));
    }
}
