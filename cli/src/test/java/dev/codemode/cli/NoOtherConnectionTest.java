package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.testing.Installed;
import dev.codemode.testing.TestPostgres;
import dev.codemode.testing.Web;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Watches the system calls of a server and all its children, while each library that could reach out is in use. */
@Tag("slow")
class NoOtherConnectionTest {

    @Test
    void onlyWhatTheConfigurationNamesIsConnectedTo(@TempDir Path folder) throws Exception {
        Path strace = Installed.program("strace", List.of("strace"), Stream.of());
        String database = TestPostgres.newDatabase();
        User user = new User(folder);
        user.configure("{\"database\": \"" + database + "\"}");
        Path calls = folder.resolve("system-calls");
        try (User.Served server = user.serve(user.command(
                strace.toString(),
                "--follow-forks",
                "--seccomp-bpf",
                "--trace=connect,sendto,sendmsg,sendmmsg",
                "--string-limit=0",
                "--output=" + calls,
                User.LAUNCHER,
                "serve",
                "--port",
                "0"))) {
            Web web = new Web(server.url(), "");
            try {
                assertThat(web.eval("""
                        // @name: find
                        // @input: {"type": "object", "properties": {"n": {"$ref": "http://127.0.0.1:9/schema.json"}}}
                        const words: string = "arithmetic"
                        await up.write()
                        return (await searchTools(words)).map(tool => tool.path)
                        """).body()).contains("\"promoted\":\"find\"");
                // Only the model knows what that word has to do with adding.
                await().atMost(User.PATIENCE)
                        .until(() -> web.awaitEnd(web.queue("find", "{\"n\": 1}"))
                                .toString()
                                .contains("up.add"));
                assertThat(Stream.of("/", "/tools", "/metrics", "/openapi.json")
                                .map(page -> web.get(page).status()))
                        .containsOnly(200);
            } finally {
                server.process().children().forEach(ProcessHandle::destroy);
                server.process().waitFor();
            }
        }
        assertThat(Files.readAllLines(calls).stream().filter(call -> call.contains("AF_INET")))
                .isNotEmpty()
                .allSatisfy(call -> assertThat(call)
                        .contains("htons(" + URI.create(database).getPort() + ")", "127.0.0.1\""));
    }
}
