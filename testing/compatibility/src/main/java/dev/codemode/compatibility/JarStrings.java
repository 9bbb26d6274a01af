package dev.codemode.compatibility;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.constantpool.PoolEntry;
import java.lang.classfile.constantpool.StringEntry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The string literals of a release's classes, and its scripts. They only suggest names; the running release says which are real. */
final class JarStrings {
    private final Set<String> strings = new TreeSet<>();

    void add(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.toList()) {
                if (file.toString().endsWith(".class")) {
                    for (PoolEntry entry : ClassFile.of().parse(file).constantPool()) {
                        if (entry instanceof StringEntry text) {
                            strings.add(text.stringValue());
                        }
                    }
                } else if (file.toString().matches(".*\\.(js|sh)")) {
                    strings.add(Files.readString(file));
                }
            }
        }
    }

    /** Each different match, sorted. */
    List<String> find(String regex) {
        Pattern pattern = Pattern.compile(regex);
        return strings.stream()
                .flatMap(text -> pattern.matcher(text).results())
                .map(MatchResult::group)
                .distinct()
                .sorted()
                .toList();
    }
}
