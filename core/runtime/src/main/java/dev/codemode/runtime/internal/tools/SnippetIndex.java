package dev.codemode.runtime.internal.tools;

import dev.codemode.runtime.internal.common.SharedMap;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Folders;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.SnippetException;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.util.HashMap;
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

    private @Nullable SnippetContents contents;
    private SnippetContents.@Nullable Edition edition;

    public SnippetIndex(Database database, Supplier<Sandbox> sandbox, List<Folders.Folder> folders, String owner) {
        this.owner = owner;
        this.database = database;
        this.sandbox = sandbox;
        this.folders = new FolderSnippets(folders, this::factsOf);
    }

    /** Folders of hundreds of files may be as they were two seconds ago. */
    public SnippetContents contents() {
        long stored = storedRevision();
        synchronized (this) {
            return look(stored, !folders.isTrusted());
        }
    }

    /** Whose facts these are. */
    public String owner() {
        return owner;
    }

    /** For a call, which must get the file as it is now, however large its folder is. */
    public Optional<SnippetEntry> find(String name) {
        return find(storedRevision(), name);
    }

    /** It is read outside the monitor, or a user's requests would take turns at a round trip each. */
    private long storedRevision() {
        return database.peek(sql -> new Library(sql).revision());
    }

    private synchronized Optional<SnippetEntry> find(long stored, String name) {
        boolean isTrusted = folders.isTrusted();
        Optional<SnippetEntry> entry = look(stored, !isTrusted).find(name);
        return isTrusted
                        && entry.map(found -> folders.hasChanged(found.snippet().key()))
                                .orElse(true)
                ? look(stored, true).find(name)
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

    private SnippetContents look(long stored, boolean scansFolders) {
        if (stored != revision) {
            var _ = database.read(this::catchUp);
        }
        if (scansFolders && folders.scan()) {
            beginEdition();
        }
        if (contents == null) {
            List.copyOf(unexamined).forEach(snippet -> {
                var _ = factsOf(snippet);
            });
            contents = new SnippetContents(folders.loaded(), shared, own, facts, Optional.ofNullable(edition));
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
                    case FACTS -> rereadFacts(new Library(sql, owner), change.subject());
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
            new Library(library.sql(), owner)
                    .facts(digest)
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
                    database.peek(sql -> new Library(sql, owner).facts(digest)).or(() -> examine(snippet));
            known.ifPresent(present -> keep(digest, snippet.source(), present));
            return known;
        });
        found.ifPresentOrElse(_ -> unexamined.remove(snippet), () -> unexamined.add(snippet));
        return found.orElse(SnippetContents.UNPARSED);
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
