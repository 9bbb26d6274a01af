package dev.codemode.connectors.process;

import dev.codemode.catalog.internal.Platform;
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
import java.util.function.Predicate;
import java.util.regex.Pattern;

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

    private static final Pattern CODE_FILE = Pattern.compile(".*\\.([cm]?[jt]s|py|rb|php|sh|jar|dll)");

    private final List<String> words;
    private final Path directory;
    private final Map<String, String> own;
    private final Map<String, String> environment;

    public ServerCommand(
            List<String> words, Path directory, Map<String, String> gatewayEnvironment, Map<String, String> own) {
        this.words = List.copyOf(words);
        this.directory = directory;
        this.own = Map.copyOf(own);
        this.environment = Platform.isWindows() ? new TreeMap<>(String.CASE_INSENSITIVE_ORDER) : new HashMap<>();
        gatewayEnvironment.forEach((given, value) -> {
            String name = Platform.isWindows() ? given.toUpperCase(Locale.ROOT) : given;
            if (INHERITED.contains(name)
                    || Network.VARIABLES.contains(name)
                    || INHERITED_FOR_NETWORK.contains(name)
                    || (Platform.isWindows() && INHERITED_ON_WINDOWS.contains(name))) {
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
        return List.of(words, new TreeMap<>(own), stamps(_ -> true)).toString();
    }

    /**
     * What a running process has to have in common with this command to stand in for it, beside its {@link #code}.
     *
     * @param isExact whether to include the directory, and the variables that differ from one terminal to the next
     */
    public String circumstances(boolean isExact) {
        Map<String, String> variables = new TreeMap<>(environment);
        if (!isExact) {
            variables.keySet().removeAll(Set.of("PATH", "SHELL", "TERM", "TMPDIR", "LANG", "LC_ALL"));
        }
        return List.of(words, variables, isExact ? directory : "").toString();
    }

    /** The size and age of each word that names a program or a script. Any other file may be one that the server changes. */
    public String code() {
        return stamps(file ->
                        file.canExecute() || CODE_FILE.matcher(file.getName()).matches())
                .toString();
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

    private List<String> stamps(Predicate<File> counts) {
        return words.stream()
                .map(word -> new File(word).isAbsolute() ? new File(word) : new File(directory.toFile(), word))
                .filter(File::isFile)
                .filter(counts)
                .map(file -> file + " " + file.length() + " " + file.lastModified())
                .toList();
    }

    /** Java would search the gateway's own PATH, and not one that the entry sets. */
    private String locate() throws IOException {
        if (program().contains(File.separator) || program().contains("/") || !environment.containsKey("PATH")) {
            return program();
        }
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(environment.getOrDefault("PATH", ""))
                .flatMap(folder -> Platform.programEndings().stream()
                        .map(ending -> directory.resolve(folder).resolve(program() + ending)))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .map(Path::toString)
                .findFirst()
                .orElseThrow(() -> new IOException("the command " + program() + " was not found on the PATH"));
    }
}
