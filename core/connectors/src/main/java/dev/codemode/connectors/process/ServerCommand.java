package dev.codemode.connectors.process;

import dev.codemode.connectors.http.Network;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How a server's process is started. Not a record, whose text form would show the secrets in it. */
public final class ServerCommand {
    /** What every server inherits. The rest of the gateway's environment may hold other servers' secrets. */
    private static final Set<String> INHERITED = Set.of(
            "HOME", "LANG", "LC_ALL", "LOGNAME", "PATH", "SHELL", "TERM", "TMPDIR", "TZ", "USER", Ancestry.VARIABLE);

    /** What other runtimes need beside {@link Network#VARIABLES} to get through a company's network. */
    private static final Set<String> INHERITED_FOR_NETWORK = Set.of(
            "NODE_USE_ENV_PROXY", "NODE_USE_SYSTEM_CA", "GIT_SSL_CAINFO", "PIP_CERT", "AWS_CA_BUNDLE", "UV_NATIVE_TLS");

    /** What programs need on Windows, in upper case, since names there have none. */
    private static final Set<String> INHERITED_ON_WINDOWS = Set.of(
            "APPDATA",
            "COMSPEC",
            "LOCALAPPDATA",
            "PATHEXT",
            "PROGRAMFILES",
            "SYSTEMDRIVE",
            "SYSTEMROOT",
            "TEMP",
            "USERNAME",
            "USERPROFILE");

    private static final boolean IS_WINDOWS = File.separatorChar == '\\';

    private final List<String> words;
    private final Path directory;
    private final Map<String, String> own;
    private final Map<String, String> environment;

    public ServerCommand(
            List<String> words, Path directory, Map<String, String> gatewayEnvironment, Map<String, String> own) {
        this.words = List.copyOf(words);
        this.directory = directory;
        this.own = Map.copyOf(own);
        this.environment = IS_WINDOWS ? new TreeMap<>(String.CASE_INSENSITIVE_ORDER) : new HashMap<>();
        gatewayEnvironment.forEach((given, value) -> {
            String name = IS_WINDOWS ? given.toUpperCase(Locale.ROOT) : given;
            if (INHERITED.contains(name)
                    || Network.VARIABLES.contains(name)
                    || INHERITED_FOR_NETWORK.contains(name)
                    || (IS_WINDOWS && INHERITED_ON_WINDOWS.contains(name))) {
                environment.put(name, value);
            }
        });
        environment.putAll(own);
    }

    /** Another program, in the same place and environment. */
    ServerCommand withWords(List<String> other) {
        return new ServerCommand(other, directory, environment, own);
    }

    public String program() {
        return words.getFirst();
    }

    /** What decides which program runs, with the size and age of each word that names a file. */
    public String fingerprint() {
        Stream<String> files = words.stream()
                .map(word -> new File(word).isAbsolute() ? new File(word) : new File(directory.toFile(), word))
                .filter(File::isFile)
                .map(file -> file + " " + file.length() + " " + file.lastModified());
        return List.of(words, new TreeMap<>(own), files.toList()).toString();
    }

    /** Why it could not be started now, as far as that shows without trying. */
    Optional<String> obstacle() {
        try {
            File file = directory.resolve(locate()).toFile();
            return file.canExecute() || !program().contains("/")
                    ? Optional.empty()
                    : Optional.of(program() + " is no program");
        } catch (IOException | IllegalArgumentException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    ProcessTree start() throws IOException {
        if (!Files.isDirectory(directory)) {
            throw new IOException("its cwd is not a folder: " + directory);
        }
        try {
            List<String> resolved = new ArrayList<>(words);
            resolved.set(0, locate());
            ProcessBuilder builder = new ProcessBuilder(resolved).directory(directory.toFile());
            builder.environment().clear();
            builder.environment().putAll(environment);
            return new ProcessTree(builder.start());
        } catch (IllegalArgumentException e) {
            throw new IOException("its command or env holds a character that a process cannot be given", e);
        }
    }

    /** Java would search the gateway's own PATH, and not one that the entry sets. */
    private String locate() throws IOException {
        if (program().contains(File.separator) || program().contains("/") || !environment.containsKey("PATH")) {
            return program();
        }
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(environment.getOrDefault("PATH", ""))
                .flatMap(folder -> (IS_WINDOWS ? Stream.of(".exe", ".cmd", ".bat", "") : Stream.of(""))
                        .map(ending -> directory.resolve(folder).resolve(program() + ending)))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .map(Path::toString)
                .findFirst()
                .orElseThrow(() -> new IOException("the command " + program() + " was not found on the PATH"));
    }
}
