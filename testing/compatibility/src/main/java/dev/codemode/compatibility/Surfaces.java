package dev.codemode.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Starts a checkout's product, and gives each {@link Surface} of it. */
final class Surfaces implements AutoCloseable {
    private final Shop shop;
    private final Server server;
    private final Settings settings;
    private final List<Surface> all;

    /** @param example a configuration that uses every setting */
    Surfaces(Path checkout, JsonNode example, Path scratch) throws IOException, InterruptedException {
        Launcher serving = new Launcher(checkout, scratch.resolve("server"));
        ObjectNode configuration = Json.object();
        configuration.putObject("codemode").set("expose", example.at("/codemode/expose"));
        Json.write(Files.createDirectories(serving.home()).resolve("config.json"), configuration);
        server = Server.start(serving);
        shop = new Shop(0);
        settings = new Settings(new Launcher(checkout, scratch.resolve("settings")), example);
        all = List.of(
                new Commands(new Launcher(checkout, scratch.resolve("commands"))),
                settings,
                new Variables(new Launcher(checkout, scratch.resolve("variables")), shop),
                new AgentTools(server),
                new Globals(server),
                new Routes(server));
    }

    List<Surface> all() {
        return all;
    }

    Settings settings() {
        return settings;
    }

    @Override
    public void close() {
        server.close();
        shop.close();
    }
}
