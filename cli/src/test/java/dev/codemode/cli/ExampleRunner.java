package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.cli.ManualPage.Example;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Does what the examples of one page say, as a newcomer with an empty home directory would, and checks the output. */
final class ExampleRunner implements AutoCloseable {
    private final User user;
    private final ShownOutput shown = new ShownOutput();
    private final List<User.Served> servers = new ArrayList<>();

    ExampleRunner(Path folder) throws IOException {
        this(folder, Map.of());
    }

    /** @param variables take the place of the usual ones */
    ExampleRunner(Path folder, Map<String, String> variables) throws IOException {
        user = new User(folder.toRealPath());
        Daemons.watch(user.folder.resolve(".codemode"));
        // npx then finds the servers that the checkout has installed, and asks no registry.
        Files.createSymbolicLink(user.folder.resolve("node_modules"), User.CHECKOUT.resolve("node_modules"));
        user.environment.putAll(Map.of(
                "HOME",
                user.folder.toString(),
                "XDG_DATA_HOME",
                user.folder + "/.local/share",
                "CODEMODE_HOME",
                user.folder + "/.codemode",
                "PATH",
                String.join(":", user.folder + "/.local/bin", User.CHECKOUT + "/bin", System.getenv("PATH")),
                "MCP_PORT",
                "0",
                "no_proxy",
                "127.0.0.1",
                "npm_config_offline",
                "true",
                "npm_config_update_notifier",
                "false"));
        user.environment.putAll(variables);
    }

    void run(Example example) throws IOException, InterruptedException {
        switch (example.action()) {
            case "" -> runCommands(example, 0);
            case "status" -> runCommands(example, Integer.parseInt(example.value()));
            case "poll" ->
                await().atMost(User.PATIENCE).pollInSameThread().untilAsserted(() -> runCommands(example, 0));
            case "background" -> startServer(example);
            case "file" -> save(example);
            case "tool" -> callTool(example);
            default -> throw new AssertionError("no example can be marked " + example.action());
        }
    }

    @Override
    public void close() throws IOException {
        servers.forEach(User.Served::close);
        // JUnit warns of each link out of a temporary folder that it has to delete.
        Files.delete(user.folder.resolve("node_modules"));
        Files.deleteIfExists(user.folder.resolve(".local/bin/codemode"));
    }

    private void runCommands(Example example, int status) throws IOException, InterruptedException {
        User.Output output = user.complete(shell("exec 2>&1\n", example.text()), "");
        check(example, example.output(), output.stdout());
        assertThat(output.status()).as("the status of%n%s", example.text()).isEqualTo(status);
    }

    /** The last command takes the shell's place, so that closing ends the server itself. */
    private void startServer(Example example) throws IOException {
        String commands = example.text().strip().replaceFirst(".*\\z", "exec $0");
        User.Served server = user.serve(shell("exec >&2\n", commands));
        servers.add(server);
        // The log goes on, and the page shows only how it begins.
        check(example, example.output() + "…\n", Files.readString(server.stderr()));
    }

    private void save(Example example) throws IOException {
        Path file = user.folder.resolve(example.value());
        Files.createDirectories(file.getParent());
        Files.writeString(file, example.text());
    }

    private void callTool(Example example) throws IOException, InterruptedException {
        String text = shown.withRealValues(example.text());
        Object arguments = example.language().equals("js") ? Map.of("code", text) : Json.parse(text);
        String reply = User.text(user.agent(List.of(), Map.of("name", example.value(), "arguments", arguments)), 0);
        // A reply is one line of JSON, which a page may lay out over several.
        String output = example.output();
        check(example, output.startsWith("{") ? Json.write(Json.parse(output)) : output, reply);
    }

    /** A block that begins with {@code bin/} is typed in the checkout, and any other in the home directory. */
    private ProcessBuilder shell(String redirection, String commands) {
        ProcessBuilder shell = user.command(
                        "bash", "-e", "-o", "pipefail", "-c", redirection + shown.withRealValues(commands))
                .directory((commands.startsWith("bin/") ? User.CHECKOUT : user.folder).toFile());
        // A newcomer has not set this, and `export` would print it. The default is the same folder.
        shell.environment().remove("CODEMODE_HOME");
        return shell;
    }

    private void check(Example example, String expected, String printed) throws IOException {
        String portable = printed.replace(user.folder.toString(), "/home/you")
                .replace(User.CHECKOUT.toRealPath().toString(), "/path/to/codemode");
        assertThat(shown.matches(expected, portable))
                .withFailMessage("%s%nis shown with%n%s%nbut printed%n%s", example.text(), expected, portable)
                .isTrue();
    }
}
