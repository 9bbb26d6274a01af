package dev.codemode.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One real PostgreSQL server on loopback, started on first use, and ended with the JVM. */
public final class TestPostgres {
    private static final String OWNER = "nobody";
    private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

    private static @Nullable TestPostgres running;

    private final Path programs;
    private final Path folder;
    private final int port;
    private int databases;

    private TestPostgres() throws IOException {
        File[] versions = Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
        programs = Installed.program(
                        "PostgreSQL",
                        List.of("initdb"),
                        Stream.of(versions).map(version -> version.toPath().resolve("bin")))
                .toRealPath()
                .resolveSibling("");
        folder = Files.createTempDirectory("codemode-postgres");
        if (IS_ROOT) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(OWNER));
        }
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        run("initdb", "-D", "data", "-U", "tester", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
        run(
                "pg_ctl",
                "-D",
                "data",
                "-l",
                "log",
                "-w",
                "start",
                "-o",
                "-p %d -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off -c max_connections=200"
                        .formatted(port));
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
    }

    /** The address of a new, empty database. */
    public static synchronized String newDatabase() {
        try {
            if (running == null) {
                running = new TestPostgres();
            }
            return running.create();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String create() throws IOException {
        String name = "test" + ++databases;
        run("createdb", "-h", "127.0.0.1", "-p", String.valueOf(port), "-U", "tester", name);
        return "postgresql://tester:unchecked-password@127.0.0.1:" + port + "/" + name;
    }

    private void stop() {
        try {
            run("pg_ctl", "-D", "data", "-m", "immediate", "stop");
            try (Stream<Path> files = Files.walk(folder)) {
                files.toList().reversed().forEach(file -> file.toFile().delete());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** PostgreSQL refuses to run as root. */
    private void run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(IS_ROOT ? List.of("setpriv", "--reuid", OWNER) : List.of());
        command.add(programs.resolve(program).toString());
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(command + " failed: " + output);
        }
    }
}
