package dev.codemode.cli.internal.terminal;

import dev.codemode.catalog.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A file that a command is given, or stdin for {@code -}. */
public final class InputFile {
    private InputFile() {}

    public static String read(Path file, int maxBytes) {
        boolean isStdin = file.toString().equals("-");
        String name = isStdin ? "stdin" : file.toString();
        try (InputStream source = isStdin
                ? Invocation.current().input()
                : Files.newInputStream(Invocation.current().directory().resolve(file))) {
            byte[] bytes = source.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw new IllegalArgumentException(name + " has over " + maxBytes + " bytes");
            }
            return Text.decode(bytes);
        } catch (NoSuchFileException e) {
            throw new IllegalArgumentException("no such file: " + name, e);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot read " + name + ": " + e.getMessage(), e);
        }
    }
}
