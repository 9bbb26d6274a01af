package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolSource;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.common.SharedMap;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Folders;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.SnippetException;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The snippets that one user can call: the folders', the public ones and their own. Of two with one name, the first of
 * these counts. Each look reads what has changed since the last, and no more.
 */
public final class SnippetIndex {
    /** A snippet with what is known of it. Its former names still lead to it. */
    public record Entry(Snippet snippet, Facts facts, Library.Counts counts, List<String> formerNames) {
        /** The former name that the spelling means, or else the name. What is keyed by this outlasts a renaming. */
        public String nameAsCalled(String spelling) {
            return formerNames.stream()
                    .filter(name -> Header.keyOf(name).equals(Header.keyOf(spelling)))
                    .findFirst()
                    .orElse(snippet.name());
        }

        /** The configured servers that it is known to call. */
        public Stream<ServerName> servers(ToolDirectory directory) {
            return Stream.concat(
                    facts.dependencies().stream().flatMap(tool -> directory.find(tool.server()).stream()),
                    facts.callees().stream().flatMap(callee -> directory.serverIn(callee).stream()));
        }

        public Tool asTool() {
            List<String> tags = snippet.header().tags();
            Tool tool = new Tool(
                    snippet.name(),
                    snippet.markedDescription() + (tags.isEmpty() ? "" : " Tags: " + String.join(", ", tags)),
                    snippet.header().inputSchema(),
                    null,
                    Tool.Traits.UNMARKED);
            return facts.resultSchema().map(tool::withObservedResult).orElse(tool);
        }
    }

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

    /** The snippets at one moment. Finding one takes no longer in a large library. */
    public static final class Contents {
        private final FolderSnippets.Loaded files;
        private final LoadedLibrary shared;
        private final LoadedLibrary own;
        private final SharedMap<Facts> facts;
        private final Edition edition;
        private final Lazy<Map<String, Entry>> entries = new Lazy<>(this::listEntries);

        private Contents(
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
        public Optional<Entry> find(String name) {
            String key = Header.keyOf(name);
            return visible(key).or(() -> own.renamed().get(key).flatMap(this::visible));
        }

        /** Like {@link #find}, but throws with the nearest name. */
        public Entry require(String name) {
            return find(name)
                    .orElseThrow(() -> RequestException.notFound(
                            "snippet",
                            name,
                            entries().values().stream()
                                    .map(entry -> entry.snippet().name())
                                    .toList()));
        }

        /** By key, oldest first. */
        public Map<String, Entry> entries() {
            return entries.get();
        }

        /** What is wrong with the files that are not among the entries, and which snippets are hidden. */
        public List<String> problems() {
            List<String> problems = new ArrayList<>(files.problems());
            stored().forEach(snippet -> find(snippet.name())
                    .map(Entry::snippet)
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
        private Optional<Entry> visible(String key) {
            return publicEntry(key)
                    .or(() -> shared.renamed().get(key).flatMap(this::publicEntry))
                    .or(() -> entryIn(own, key));
        }

        private Optional<Entry> publicEntry(String key) {
            return Optional.ofNullable(files.snippets().get(key))
                    .map(snippet -> entry(snippet, shared, List.of()))
                    .or(() -> entryIn(shared, key));
        }

        private Optional<Entry> entryIn(LoadedLibrary library, String key) {
            return library.snippets().get(key).map(saved -> entry(saved.snippet(), library, saved.formerNames()));
        }

        private Entry entry(Snippet snippet, LoadedLibrary library, List<String> formerNames) {
            return new Entry(
                    snippet,
                    facts.get(snippet.source()).orElse(UNPARSED),
                    library.countsOf(snippet.key()),
                    formerNames);
        }

        private Stream<Snippet> stored() {
            return Stream.of(shared, own)
                    .flatMap(library -> library.oldestFirst().stream())
                    .map(Library.Saved::snippet);
        }

        private Map<String, Entry> listEntries() {
            Map<String, Entry> all = new LinkedHashMap<>();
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
                            "", entries().values().stream().map(Entry::asTool).toList()));
        }
    }

    /** For a text that no worker was to be had for. If it is broken, calling it will say so. */
    private static final Facts UNPARSED = Facts.of(Syntax.UNKNOWN);

    private static final long NEVER_READ = -1;

    private final Database database;
    private final Supplier<Sandbox> sandbox;
    private final FolderSnippets folders;
    private final String owner;
    private final Map<String, String> sourcesByDigest = new HashMap<>();

    /** Those whose facts are still to be found. */
    private final Set<Snippet> unexamined = new LinkedHashSet<>();

    private long revision = NEVER_READ;
    private LoadedLibrary shared = LoadedLibrary.EMPTY;
    private LoadedLibrary own = LoadedLibrary.EMPTY;

    /** By source, which unlike a digest need not be computed for each look. */
    private SharedMap<Facts> facts = SharedMap.empty();

    private @Nullable Contents contents;
    private @Nullable Edition edition;

    public SnippetIndex(Database database, Supplier<Sandbox> sandbox, List<Folders.Folder> folders, String owner) {
        this.owner = owner;
        this.database = database;
        this.sandbox = sandbox;
        this.folders = new FolderSnippets(folders, this::factsOf);
    }

    /** Folders of hundreds of files may be as they were two seconds ago. */
    public synchronized Contents contents() {
        return look(!folders.isTrusted());
    }

    /** For a call, which must get the file as it is now, however large its folder is. */
    public synchronized Optional<Entry> find(String name) {
        boolean isTrusted = folders.isTrusted();
        Optional<Entry> entry = look(!isTrusted).find(name);
        return isTrusted
                        && entry.map(found -> folders.hasChanged(found.snippet().key()))
                                .orElse(true)
                ? look(true).find(name)
                : entry;
    }

    /** Parses the text in a worker, and never runs it. Throws {@link SnippetException} if it is not a script. */
    public Syntax parse(String source) {
        Outcome outcome = sandbox.get().parse(source);
        if (outcome.ending() instanceof Outcome.Failed(Failure failure, var _)) {
            if (failure.code() == ErrorCode.SYNTAX_ERROR || failure.code() == ErrorCode.LIMIT_EXCEEDED) {
                throw new SnippetException(failure.line(), failure.message());
            }
            throw new IllegalStateException(failure.message());
        }
        return outcome.syntax();
    }

    private Contents look(boolean scansFolders) {
        var _ = database.read(this::catchUp);
        if (scansFolders && folders.scan()) {
            beginEdition();
        }
        if (contents == null) {
            List.copyOf(unexamined).forEach(snippet -> {
                var _ = factsOf(snippet);
            });
            contents = new Contents(folders.loaded(), shared, own, facts, Optional.ofNullable(edition));
            edition = contents.edition();
        }
        return contents;
    }

    private long catchUp(Sql sql) {
        long now = new Library(sql).revision();
        if (revision == NEVER_READ || now < revision) {
            shared = LoadedLibrary.EMPTY;
            own = LoadedLibrary.EMPTY;
            beginEdition();
            Stream.of(Library.PUBLIC, owner)
                    .distinct()
                    .map(whose -> new Library(sql, whose))
                    .forEach(library -> library.keys().forEach(key -> reread(library, key)));
        } else if (now > revision) {
            for (Library.Change change : new Library(sql, owner).changesSince(revision)) {
                Library library = new Library(sql, change.owner());
                switch (change.kind()) {
                    case VERSIONS -> reread(library, change.subject());
                    case COUNTS -> recount(library, change.subject());
                    case FACTS -> rereadFacts(library, change.subject());
                }
            }
        }
        revision = now;
        return now;
    }

    private void reread(Library library, String key) {
        update(library, loaded(library).reread(library, key));
        loaded(library).snippets().get(key).map(Library.Saved::snippet).ifPresent(snippet -> {
            String digest = snippet.digest();
            library.facts(digest)
                    .ifPresentOrElse(known -> keep(digest, snippet.source(), known), () -> unexamined.add(snippet));
        });
        beginEdition();
    }

    private void recount(Library library, String key) {
        int tier = loaded(library).countsOf(key).tier();
        update(library, loaded(library).recount(library, key));
        if (loaded(library).countsOf(key).tier() != tier) {
            beginEdition();
        }
    }

    private void rereadFacts(Library library, String digest) {
        String source = sourcesByDigest.get(digest);
        if (source != null) {
            library.facts(digest).ifPresent(known -> keep(digest, source, known));
        }
    }

    private LoadedLibrary loaded(Library library) {
        return library.owner().equals(Library.PUBLIC) ? shared : own;
    }

    private void update(Library library, LoadedLibrary loaded) {
        if (library.owner().equals(Library.PUBLIC)) {
            shared = loaded;
        } else {
            own = loaded;
        }
        contents = null;
    }

    private void keep(String digest, String source, Facts known) {
        if (!facts.get(source).equals(Optional.of(known))) {
            sourcesByDigest.put(digest, source);
            facts = facts.with(source, Optional.of(known));
            beginEdition();
        }
    }

    private void beginEdition() {
        contents = null;
        edition = null;
    }

    /** A text is parsed once for each home, so that listing snippets does not need a worker. */
    private Facts factsOf(Snippet snippet) {
        Optional<Facts> found = facts.get(snippet.source()).or(() -> {
            String digest = snippet.digest();
            Optional<Facts> known =
                    database.read(sql -> new Library(sql).facts(digest)).or(() -> examine(snippet));
            known.ifPresent(present -> keep(digest, snippet.source(), present));
            return known;
        });
        found.ifPresentOrElse(_ -> unexamined.remove(snippet), () -> unexamined.add(snippet));
        return found.orElse(UNPARSED);
    }

    /** Nothing if no worker is to be had. */
    private Optional<Facts> examine(Snippet snippet) {
        Facts parsed;
        try {
            parsed = Facts.of(parse(snippet.source()));
        } catch (SnippetException e) {
            parsed = Facts.broken(e.getMessage());
        } catch (IllegalStateException _) {
            return Optional.empty();
        }
        Facts found = parsed;
        database.change(sql -> new Library(sql).remember(snippet.digest(), found));
        return Optional.of(found);
    }
}
