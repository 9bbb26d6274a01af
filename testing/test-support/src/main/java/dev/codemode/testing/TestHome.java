package dev.codemode.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;

/** A new home for a gateway, under {@code target/}. Settings are the {@code codemode} part of its configuration. */
public final class TestHome {
    private final Path folder;
    private int edits;

    public TestHome(String settings) {
        try {
            folder = Files.createTempDirectory(Path.of("target"), "home").toAbsolutePath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        configure(settings);
    }

    public Path folder() {
        return folder;
    }

    /** Each edit gets a time of its own, so that a gateway tells it from the last however soon it follows. */
    public void configure(String settings) {
        try {
            Path next = Files.writeString(folder.resolve("config.next"), "{\"codemode\": " + settings + "}");
            Files.setLastModifiedTime(next, FileTime.fromMillis(++edits * 1000L));
            Files.move(next, folder.resolve("config.json"), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
