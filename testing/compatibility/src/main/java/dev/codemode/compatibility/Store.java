package dev.codemode.compatibility;

import dev.codemode.testing.TestPostgres;
import java.nio.file.Path;
import java.util.Locale;

/** The two ways in which a release is recorded, and opened again. */
enum Store {
    /** One person's home, without authentication. */
    SQLITE,

    /** A team's server, where what is stored belongs to a named user. */
    POSTGRESQL;

    /** Starts the line of the configuration that only a team has. */
    static final String TEAM_ONLY = "// TEAM ";

    static final String DATABASE_VARIABLE = "DATABASE_URL";

    Path folderIn(Release release) {
        return release.folder().resolve(name().toLowerCase(Locale.ROOT));
    }

    /** With the variables that the configuration uses. For PostgreSQL, they name a new, empty database. */
    Launcher launcher(Path checkout, Path folder, Shop shop, String secret) {
        return new Launcher(checkout, folder)
                .with("SHOP_ORIGIN", shop.origin())
                .with("SHOP_KEY", secret)
                .with("OPS_TOKEN", Server.TOKEN)
                .with(DATABASE_VARIABLE, this == POSTGRESQL ? TestPostgres.newDatabase() : "");
    }
}
