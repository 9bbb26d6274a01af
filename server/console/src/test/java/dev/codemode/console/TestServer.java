package dev.codemode.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.http.HttpHost;
import dev.codemode.http.Metrics;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.JavaTools;
import dev.codemode.testing.TestClock;
import dev.codemode.testing.TestHome;
import dev.codemode.testing.Web;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** The console and the REST routes on loopback, in front of a real gateway with the server {@code shop}. */
final class TestServer implements AutoCloseable {
    static final String TOKENS = """
            "auth": {"tokens": [
              {"name": "ada", "token": "token-of-ada"}, {"name": "ada", "token": "ada-in-person", "person": true},
              {"name": "bob", "token": "token-of-bob"}, {"name": "root", "token": "token-of-root", "role": "admin"}]}
            """;

    private record Pair(int a, int b) {}

    private record Item(String id) {}

    /** Each as the tool's name and the item's id. */
    final List<String> writes = new CopyOnWriteArrayList<>();

    final TestHome home;
    final Codemode codemode;

    private final HttpHost host;

    TestServer(String settings) {
        home = new TestHome(settings);
        JavaTools shop = JavaTools.named("shop")
                .read("add", "Add <b>two</b> numbers", Pair.class, int.class, pair -> pair.a() + pair.b())
                .read("find", "Fail to find an item", Item.class, String.class, item -> {
                    throw new IllegalArgumentException("no item " + item.id());
                });
        for (String tool : List.of("order", "remove", "purge")) {
            shop = shop.write(tool, "Change an item", Item.class, String.class, item -> {
                writes.add(tool + " " + item.id());
                return item.id();
            });
        }
        codemode = Codemode.builder()
                .environment(Map.of())
                .home(home.folder())
                .source(shop)
                .build();
        host = new HttpHost(
                codemode,
                new Metrics(),
                "127.0.0.1",
                0,
                new TestClock(),
                authenticator ->
                        List.of(new RestRoutes(codemode, authenticator), new ConsoleRoutes(codemode, authenticator)));
    }

    Web with(String token) {
        return new Web(host.url().toString(), token);
    }

    Browser browser() {
        return new Browser(with(""));
    }

    Browser loggedIn(String token) {
        Browser browser = browser();
        assertThat(browser.open("/").fill("token", token).press("Log in").status())
                .isEqualTo(200);
        return browser;
    }

    @Override
    public void close() {
        host.close();
        codemode.close();
    }
}
