package dev.codemode.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Whole trees of files. */
final class Folders {
    private Folders() {}

    /** At any depth, sorted. */
    static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.filter(Files::isRegularFile).sorted().toList();
        }
    }

    /** The filter is given each file's relative path. */
    static void copy(Path from, Path to, Predicate<String> filter) throws IOException {
        for (Path file : files(from)) {
            String name = from.relativize(file).toString();
            if (filter.test(name)) {
                Files.createDirectories(to.resolve(name).resolveSibling(""));
                Files.copy(file, to.resolve(name));
            }
        }
    }
}
