package dev.codemode.cli;

import dev.codemode.runtime.Codemode;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that every command shares, and the gateway that they describe. */
final class Gateway {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            description =
                    "The configuration. Default: $CODEMODE_CONFIG, $MCP_CONFIG_PATH, then config.json in the home.")
    private @Nullable Path config;

    @Option(
            names = "--files",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            description = "Add a read-only server named files, for this folder.")
    private @Nullable Path files;

    /** The gateway is closed when the process ends, by Ctrl-C too. */
    Codemode open(boolean keepWarm) {
        Codemode.Builder builder = Codemode.builder();
        if (config != null) {
            builder.config(config);
        }
        if (files != null) {
            builder.files(files);
        }
        Codemode codemode = (keepWarm ? builder.keepWarm() : builder).build();
        LogFile.start(codemode);
        Runtime.getRuntime().addShutdownHook(new Thread(codemode::close));
        codemode.warnings().forEach(warning -> Console.problem("warning: " + warning));
        return codemode;
    }

    Codemode open() {
        return open(false);
    }
}
