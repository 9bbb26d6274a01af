package dev.codemode.typegen;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The real TypeScript compiler, strict and with only the ES library. */
final class Tsc {
    private Tsc() {}

    static List<String> errors(Path folder, String source) throws IOException {
        Files.writeString(folder.resolve("check.ts"), source);
        Path tsc = Path.of(System.getProperty("codemode.root"), "node_modules/.bin/tsc");
        Process process = new ProcessBuilder(tsc.toString(), "--strict", "--noEmit", "--lib", "esnext", "check.ts")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        return new String(process.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .filter(line -> !line.startsWith(" "))
                .toList();
    }
}
