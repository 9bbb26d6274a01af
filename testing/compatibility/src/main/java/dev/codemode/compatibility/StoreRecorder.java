package dev.codemode.compatibility;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.testing.Installed;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Plays the {@link Scenario} on a release, and keeps what that stored. */
record StoreRecorder(Path checkout, Path inputs, Path scratch) {
    private static final String AGE = "-6y";

    void record(Store store, Release release) throws IOException, InterruptedException, SQLException {
        Path target = Files.createDirectories(store.folderIn(release));
        try (Shop shop = new Shop(Scenario.STOCK)) {
            Launcher launcher = store.launcher(checkout, scratch.resolve(store.name()), shop, Scenario.SECRET);
            Path home = launcher.home();
            Folders.copy(inputs.resolve("home"), home, _ -> true);
            if (store == Store.POSTGRESQL) {
                Path config = home.resolve("config.json");
                Files.writeString(config, Files.readString(config).replace(Store.TEAM_ONLY, ""));
            }
            ObjectNode facts = Scenario.play(inThePast(launcher));
            Json.write(target.resolve("facts.json"), facts.put("shop", shop.origin()));
            switch (store) {
                case SQLITE -> compact(home.resolve("codemode.db"));
                case POSTGRESQL ->
                    Files.writeString(
                            target.resolve("dump.sql"),
                            dump(Objects.requireNonNull(launcher.variables().get(Store.DATABASE_VARIABLE))));
            }
            Folders.copy(home, target.resolve("home"), StoreRecorder::isUsersData);
        }
        requireNothingLocal(target);
    }

    /**
     * A recording is made years old from the start, so that whatever expires does so on the first day, and not on some
     * later one. Only the wall clock is set back.
     */
    private static Launcher inThePast(Launcher launcher) throws IOException, InterruptedException {
        Path faketime = Installed.program("faketime", List.of("faketime"), Stream.of());
        return launcher.with(
                        "LD_PRELOAD",
                        output(faketime.toString(), "-f", AGE, "printenv", "LD_PRELOAD")
                                .strip())
                .with("FAKETIME", AGE)
                .with("FAKETIME_DONT_FAKE_MONOTONIC", "1")
                .with("FAKETIME_FORCE_MONOTONIC_FIX", "0")
                .with("NO_FAKE_STAT", "1");
    }

    private static boolean isUsersData(String file) {
        return !file.matches("(logs|workers|lib)/.*|.*(lock|locks|-wal|-shm)");
    }

    /** This also takes in the write-ahead log, and wipes deleted rows, some of which name the machine. */
    private static void compact(Path file) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = connection.createStatement()) {
            statement.execute("vacuum");
        }
    }

    /** Plain SQL, without the session settings and psql commands that tie a dump to one version. */
    private static String dump(String url) throws IOException, InterruptedException {
        File[] versions = Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
        Path program = Installed.program(
                "pg_dump",
                List.of("pg_dump"),
                Stream.of(versions).map(version -> version.toPath().resolve("bin")));
        String dump = output(program.toString(), "--inserts", "--no-owner", "--no-privileges", url);
        return dump.replaceAll("(?m)^(--|SET |\\\\(un)?restrict |SELECT pg_catalog.set_config).*\n", "")
                        .replaceAll("\n{3,}", "\n\n")
                        .strip()
                + "\n";
    }

    private static String output(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(command[0] + " failed");
        }
        return output;
    }

    private void requireNothingLocal(Path folder) throws IOException {
        List<String> local = List.of(
                checkout.toString(),
                scratch.toString(),
                System.getProperty("user.home") + "/",
                InetAddress.getLocalHost().getHostName(),
                Scenario.SECRET);
        for (Path file : Folders.files(folder)) {
            String content = Files.readString(file, ISO_8859_1);
            local.stream().filter(content::contains).findFirst().ifPresent(text -> {
                throw new IllegalStateException(file + " holds " + text);
            });
        }
    }
}
