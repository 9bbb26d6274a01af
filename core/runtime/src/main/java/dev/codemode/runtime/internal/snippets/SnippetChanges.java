package dev.codemode.runtime.internal.snippets;

import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.snippets.Folders;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.SnippetException;
import dev.codemode.store.Database;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** What a person does to the library: adding, promoting, rolling back, renaming and removing. */
public record SnippetChanges(
        SnippetCatalogue catalogue, SnippetSaver saver, ManualPromoter promoter, Database database, Secrets secrets) {
    public JsonNode add(String fileName, String text, Optional<String> name) throws InterruptedException {
        try {
            return saver.add(Path.of(fileName), Folders.accept(text), name);
        } catch (SnippetException e) {
            throw new IllegalArgumentException(fileName + ": " + e.getMessage(), e);
        }
    }

    public JsonNode promote(String runOrCandidate, Optional<String> name) throws InterruptedException {
        Optional<Snippet> candidate = catalogue.candidate(runOrCandidate);
        return candidate.isPresent() ? saver.accept(candidate.get(), name) : promoter.promote(runOrCandidate, name, "");
    }

    /** Throws unless a snippet could be saved under the name. */
    public void checkName(String name) {
        saver.checkName(Header.of("").withName(name).name());
    }

    /** Makes a snippet of a run that succeeded. The reply that comes back says so, or warns why not. */
    public RunReply promote(RunReply reply, String name, String description) {
        try {
            promoter.promote(reply.run(), Optional.of(name), secrets.redact(description));
        } catch (IllegalArgumentException e) {
            return reply.withWarning("The script was not saved as a snippet: " + e.getMessage());
        } catch (InterruptedException _) {
            // Only the wait for the snippet's servers throws this, and that comes after the saving.
            Thread.currentThread().interrupt();
        }
        return reply.with("promoted", name);
    }

    /** Saves an earlier version as the newest: the one given, or else the last that differs from the current one. */
    public JsonNode rollback(String name, Optional<Integer> version) {
        List<Snippet> versions = catalogue.versions(name);
        saver.requireChangeable(versions.getLast());
        String currentName = versions.getLast().name();
        // A renaming is no change to go back from.
        Optional<String> current = database.read(
                        sql -> new Library(sql, versions.getLast().owner()).find(currentName))
                .map(snippet -> snippet.sourceNamed(currentName));
        Snippet target = versions.reversed().stream()
                .filter(old -> old.state() == Snippet.State.SAVED)
                .filter(old -> version.map(wanted -> old.version() == wanted)
                        .orElse(!current.equals(Optional.of(old.sourceNamed(currentName)))))
                .findFirst()
                .orElseThrow(() -> new SnippetException(name + " has no "
                        + version.map(wanted -> "saved version " + wanted).orElse("earlier version")));
        return SnippetJson.of(
                database.<Snippet>write(sql -> new Library(sql, target.owner()).restore(target, currentName)));
    }

    public JsonNode rename(String name, String newName) {
        if (catalogue.snippetIndex().find(name).isEmpty()
                && catalogue.candidate(name).isPresent()) {
            throw new SnippetException(name + " is a candidate; give it a name as you promote it");
        }
        Snippet snippet = catalogue.entry(name).snippet();
        saver.requireChangeable(snippet);
        Requirements.require(!secrets.occursIn(newName), "the name holds one of the configured secrets");
        String checked = snippet.header().withName(newName).name();
        catalogue
                .snippetIndex()
                .find(checked)
                .map(SnippetEntry::snippet)
                .ifPresent(rival -> Requirements.require(
                        rival.key().equals(snippet.key()),
                        rival.key().equals(Header.keyOf(checked))
                                ? "there is a snippet named " + rival.name() + " already"
                                : checked + " is a former name of " + rival.name() + ", and still leads to it"));
        database.change(sql -> new Library(sql, snippet.owner()).rename(snippet.name(), checked));
        return SnippetJson.of(catalogue.entry(checked));
    }

    /** Removes a snippet, or else turns a candidate down. {@link #rollback} brings a snippet back. */
    public void remove(String name) {
        Snippet snippet =
                catalogue.candidate(name).orElseGet(() -> catalogue.entry(name).snippet());
        saver.requireChangeable(snippet);
        database.change(sql -> new Library(sql, snippet.owner()).withdraw(snippet));
    }
}
