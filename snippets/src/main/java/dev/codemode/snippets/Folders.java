package dev.codemode.snippets;

import dev.codemode.catalog.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Snippets as files. Reading one never runs it. */
public final class Folders {
    private static final int MAX_FILE_BYTES = 1_000_000;
    private static final int MAX_DEPTH = 5;

    /** A configured folder. Its snippets' names start with the namespace and an underscore, unless that is empty. */
    public record Folder(Path path, String namespace) {}

    /** Equal for as long as the file is unchanged. */
    public record Stamp(Path file, String namespace, FileTime modified, long size) {}

    private Folders() {}

    /** The .js and .ts files in and below the folder, by path. Hidden folders and packages are passed over. */
    public static List<Stamp> scan(Folder folder) {
        List<Stamp> found = new ArrayList<>();
        try {
            Files.walkFileTree(
                    folder.path(), Set.of(FileVisitOption.FOLLOW_LINKS), MAX_DEPTH, new SimpleFileVisitor<>() {
                        @Override
                        public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
                            boolean passedOver = !directory.equals(folder.path())
                                    && nameOf(directory).matches("\\..*|node_modules");
                            return passedOver ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
                        }

                        @Override
                        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                            if (attributes.isRegularFile() && nameOf(file).matches("[^.].*(?<!\\.d)\\.[jt]s")) {
                                found.add(new Stamp(
                                        file, folder.namespace(), attributes.lastModifiedTime(), attributes.size()));
                            }
                            return FileVisitResult.CONTINUE;
                        }

                        @Override
                        public FileVisitResult visitFileFailed(Path file, IOException cause) {
                            return FileVisitResult.CONTINUE;
                        }
                    });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        found.sort(Comparator.comparing(Stamp::file));
        return found;
    }

    /** The file's text. Throws {@link SnippetException}. */
    public static String read(Path file) {
        try {
            if (!Files.isRegularFile(file.toRealPath()) || Files.size(file) > MAX_FILE_BYTES) {
                throw new SnippetException("not a file of at most " + MAX_FILE_BYTES + " bytes");
            }
            return HeaderParser.normalize(Text.decode(Files.readAllBytes(file)));
        } catch (NoSuchFileException _) {
            throw new SnippetException("no such file");
        } catch (IOException e) {
            throw new SnippetException("cannot be read (" + e.getMessage() + ")");
        }
    }

    /** A text that came by another way, as it would have been read from a file. */
    public static String accept(String text) {
        if (text.length() > MAX_FILE_BYTES) {
            throw new SnippetException("it has over " + MAX_FILE_BYTES + " characters");
        }
        return HeaderParser.normalize(text);
    }

    /** The text's header, named after the file if it does not name itself. */
    public static Header headerOf(Path file, String text) {
        Header header = Header.of(text);
        if (header.body().isBlank()) {
            throw new SnippetException("it has no code");
        }
        return header.name().isEmpty() ? header.withName(nameOf(file).replaceFirst("\\.\\w+$", "")) : header;
    }

    /** The source is the file's own text, so that errors have the file's line numbers. */
    public static Snippet load(Stamp stamp) {
        String text = read(stamp.file());
        Header header = headerOf(stamp.file(), text);
        return new Snippet(
                stamp.namespace().isEmpty() ? header : header.withName(stamp.namespace() + "_" + header.name()),
                text,
                Snippet.Author.PERSON,
                Snippet.State.SAVED,
                0,
                stamp.file().toString(),
                stamp.modified().toInstant(),
                Library.PUBLIC);
    }

    private static String nameOf(Path path) {
        return String.valueOf(path.getFileName());
    }
}
