package dev.codemode.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileTreeTest {
    @Test
    void deletingTakesAllBelowAFolderButNotWhatALinkLeadsTo(@TempDir Path folder) throws IOException {
        Path outside = Files.createDirectory(folder.resolve("outside"));
        Path kept = Files.createFile(outside.resolve("kept"));
        Path tree = folder.resolve("tree");
        Files.createFile(Files.createDirectories(tree.resolve("inner")).resolve("file"));
        Files.createSymbolicLink(tree.resolve("link"), outside);

        FileTree.delete(tree);

        assertThat(tree).doesNotExist();
        assertThat(kept).exists();
    }

    @Test
    void deletingAMissingFolderDoesNothing(@TempDir Path folder) throws IOException {
        FileTree.delete(folder.resolve("absent"));
        assertThat(folder).isEmptyDirectory();
    }
}
