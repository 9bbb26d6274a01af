package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.config.internal.WorkingDirectory;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The setting {@code typecheck}.
 *
 * @param searchPath the PATH that the compiler is run with
 */
public record TypeCheckSettings(Path compiler, String searchPath) {
    /** The setting is {@code true} for the {@code tsc} on the PATH, or else the compiler's path. */
    static Optional<TypeCheckSettings> read(
            Section setting, Path folder, String userHome, Map<String, String> environment) {
        boolean isPath = setting.node().isString();
        if (!isPath && !setting.bool().orElse(false)) {
            return Optional.empty();
        }
        String searchPath = environment.getOrDefault("PATH", "");
        Stream<Path> candidates = isPath
                ? Stream.of(folder.resolve(Locations.expandTilde(setting.node().stringValue(), userHome)))
                : Pattern.compile(File.pathSeparator)
                        .splitAsStream(searchPath)
                        .map(entry -> WorkingDirectory.resolve(Path.of(entry, "tsc")));
        Optional<Path> compiler = candidates
                .filter(Files::isRegularFile)
                .filter(Files::isExecutable)
                .findFirst();
        if (compiler.isEmpty()) {
            setting.warning("is set, but there is no tsc " + (isPath ? "there" : "on the PATH")
                    + ", so scripts are not type-checked");
        }
        return compiler.map(found -> new TypeCheckSettings(found.toAbsolutePath(), searchPath));
    }
}
