package dev.codemode.benchmarks.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.store.FileTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The fixture {@code testing/fixtures/office} of a checkout, with its data in a folder. */
record Office(Path checkout, Path folder) {

    /** Puts the data back as it was at first, and returns the configuration of its servers. None may be running. */
    String reset() throws IOException, InterruptedException {
        if (Files.exists(folder)) {
            FileTree.delete(folder);
        }
        Path script = checkout.resolve("testing/fixtures/office/create.mjs");
        Process process = new ProcessBuilder("node", script.toString(), folder.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String configuration = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new BenchmarkException(script + " failed. It needs Node.js 20 or newer");
        }
        return configuration;
    }

    Path files() {
        return folder.resolve("files");
    }

    OfficeState state() throws IOException {
        return OfficeState.read(folder.resolve("shop.json"), files(), folder.resolve("memory.jsonl"));
    }
}
