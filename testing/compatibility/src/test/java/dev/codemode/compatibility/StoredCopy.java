package dev.codemode.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * Puts what a release stored where a launcher finds it. The copy is exact but for one thing: a login is bound to its
 * server's address, and the shop has a new port each time, so the login is moved to that.
 */
record StoredCopy(Path recording, String oldShop, String newShop) {

    void restore(Store store, Launcher launcher) throws IOException, SQLException {
        Folders.copy(recording.resolve("home"), launcher.home(), _ -> true);
        switch (store) {
            case SQLITE -> moveLogin(launcher.home().resolve("tokens"));
            case POSTGRESQL -> load(URI.create(launcher.variables().get(Store.DATABASE_VARIABLE)));
        }
    }

    private void moveLogin(Path tokens) throws IOException {
        Path login =
                Files.move(tokens.resolve(loginName(oldShop) + ".json"), tokens.resolve(loginName(newShop) + ".json"));
        Files.writeString(login, Files.readString(login).replace(oldShop, newShop));
    }

    private void load(URI database) throws IOException, SQLException {
        String[] credentials = database.getUserInfo().split(":", 2);
        String url = "jdbc:postgresql://%s:%d%s".formatted(database.getHost(), database.getPort(), database.getPath());
        try (Connection connection = DriverManager.getConnection(url, credentials[0], credentials[1]);
                Statement statement = connection.createStatement()) {
            statement.execute(Files.readAllLines(recording.resolve("dump.sql")).stream()
                    .map(line -> line.contains(loginName(oldShop))
                            ? line.replace(loginName(oldShop), loginName(newShop))
                                    .replace(oldShop, newShop)
                            : line)
                    .collect(joining("\n")));
        }
    }

    /** As releases compute it. It is spelt out here so that a change to the product's way fails the test. */
    private static String loginName(String shop) {
        return Sha256.of("[\"shop\",\"%s/mcp\",\"\"]".formatted(shop).getBytes(UTF_8))
                .substring(0, 32);
    }
}
