package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolSource;
import dev.codemode.runtime.internal.common.RequestException;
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
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The snippets that one user can call: the folders', the public ones and their own. Of two with one name, the first of
 * these counts. Each look checks whether any has changed.
 */
public final class SnippetIndex {
    public record Entry(Snippet snippet, Facts facts, Library.Counts counts) {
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

    /** The entries by key, oldest first, and what is wrong with the files that are not among them. */
    public record Contents(Map<String, Entry> entries, List<String> problems) {
        public Optional<Entry> find(String name) {
            return Optional.ofNullable(entries.get(Header.keyOf(name)));
        }

        /** Like {@link #find}, but throws with the nearest name. */
        public Entry require(String name) {
            return find(name)
                    .orElseThrow(() -> RequestException.notFound(
                            "snippet",
                            name,
                            entries.values().stream()
                                    .map(entry -> entry.snippet().name())
                                    .toList()));
        }

        public Server asServer() {
            return Server.of(
                    ServerName.SNIPPETS,
                    new ToolSource.Listing(
                            "", entries.values().stream().map(Entry::asTool).toList()));
        }
    }

    private record Version(long revision, List<Folders.Stamp> files) {}

    private final Database database;
    private final Supplier<Sandbox> sandbox;
    private final List<Folders.Folder> folders;
    private final String owner;
    private Version version = new Version(-1, List.of());
    private Contents contents = new Contents(Map.of(), List.of());

    public SnippetIndex(Database database, Supplier<Sandbox> sandbox, List<Folders.Folder> folders, String owner) {
        this.owner = owner;
        this.database = database;
        this.sandbox = sandbox;
        this.folders = folders;
    }

    public synchronized Contents contents() {
        Version now = new Version(
                database.read(sql -> new Library(sql).revision()),
                folders.stream()
                        .flatMap(folder -> Folders.scan(folder).stream())
                        .toList());
        if (!now.equals(version)) {
            contents = load(now.files());
            version = now;
        }
        return contents;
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

    private Contents load(List<Folders.Stamp> files) {
        Map<String, Library.Counts> counts = database.read(sql -> new Library(sql).countsByKey());
        Map<String, Entry> entries = new LinkedHashMap<>();
        List<String> problems = new ArrayList<>();
        folders.stream()
                .filter(folder -> !Files.isDirectory(folder.path()))
                .forEach(folder -> problems.add(folder.path() + ": no such folder"));
        for (Folders.Stamp file : files) {
            try {
                Snippet snippet = Folders.load(file);
                Entry entry =
                        new Entry(snippet, factsOf(snippet), counts.getOrDefault(snippet.key(), Library.Counts.NONE));
                if (!entry.facts().problem().isEmpty()) {
                    throw new SnippetException(entry.facts().problem());
                }
                Entry rival = entries.putIfAbsent(snippet.key(), entry);
                if (rival != null) {
                    throw new SnippetException(rival.snippet().origin() + " has the name "
                            + rival.snippet().name() + " already");
                }
            } catch (IllegalArgumentException e) {
                problems.add(file.file() + ": " + e.getMessage());
            }
        }
        addLibrary(Library.PUBLIC, counts, entries, problems);
        if (!owner.equals(Library.PUBLIC)) {
            addLibrary(owner, database.read(sql -> new Library(sql, owner).countsByKey()), entries, problems);
        }
        return new Contents(entries, problems);
    }

    private void addLibrary(
            String whose, Map<String, Library.Counts> counts, Map<String, Entry> entries, List<String> problems) {
        for (Snippet snippet : database.read(sql -> new Library(sql, whose).current())) {
            Entry rival = entries.putIfAbsent(
                    snippet.key(),
                    new Entry(snippet, factsOf(snippet), counts.getOrDefault(snippet.key(), Library.Counts.NONE)));
            if (rival != null) {
                problems.add(
                        rival.snippet().isFromFolder()
                                ? rival.snippet().origin() + ": it hides the library's snippet " + snippet.name()
                                : "a public snippet hides your own " + snippet.name());
            }
        }
    }

    /** A text is parsed once for each home, so that listing snippets does not need a worker. */
    private Facts factsOf(Snippet snippet) {
        Optional<Facts> known = database.read(sql -> new Library(sql).facts(snippet.digest()));
        if (known.isPresent()) {
            return known.get();
        }
        Facts facts;
        try {
            facts = Facts.of(parse(snippet.source()));
        } catch (SnippetException e) {
            facts = Facts.broken(e.getMessage());
        } catch (IllegalStateException _) {
            // No worker was to be had. If the text is broken, calling it will say so.
            return Facts.of(Syntax.UNKNOWN);
        }
        Facts found = facts;
        database.change(sql -> new Library(sql).remember(snippet.digest(), found));
        return found;
    }
}
