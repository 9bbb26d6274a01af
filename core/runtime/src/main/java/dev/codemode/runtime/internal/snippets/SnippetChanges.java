package dev.codemode.runtime.internal.snippets;

import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.run.RunReply;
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

/** What a person does to the library: adding, promoting, rolling back and removing. */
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
        Optional<String> current = database.read(
                        sql -> new Library(sql, versions.getLast().owner()).find(name))
                .map(Snippet::source);
        Snippet target = versions.reversed().stream()
                .filter(old -> old.state() == Snippet.State.SAVED)
                .filter(old -> version.map(wanted -> old.version() == wanted)
                        .orElse(!current.equals(Optional.of(old.source()))))
                .findFirst()
                .orElseThrow(() -> new SnippetException(name + " has no "
                        + version.map(wanted -> "saved version " + wanted).orElse("earlier version")));
        return SnippetJson.of(database.<Snippet>write(sql -> new Library(sql, target.owner())
                .add(target.source(), target.author(), Snippet.State.SAVED, target.origin())));
    }

    /** Removes a snippet, or else turns a candidate down. {@link #rollback} brings a snippet back. */
    public void remove(String name) {
        Snippet snippet =
                catalogue.candidate(name).orElseGet(() -> catalogue.entry(name).snippet());
        saver.requireChangeable(snippet);
        database.change(sql -> new Library(sql, snippet.owner()).withdraw(snippet));
    }
}
