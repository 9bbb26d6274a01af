package dev.codemode.mcp;

import dev.codemode.http.HttpHost;
import dev.codemode.http.Metrics;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.User;
import dev.codemode.testing.TestClock;
import dev.codemode.testing.TestHome;
import dev.codemode.testing.Web;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * One real gateway for all tests, which ends with the JVM. A worker takes seconds to start and serves one user, so all
 * scripts are {@link #ADA}'s.
 */
final class TestGateway implements BeforeEachCallback {
    private static final String SETTINGS = """
            {"auth": {"clientApproval": %s, "tokens": [
               {"name": "ada", "token": "token-of-ada"}, {"name": "ada", "token": "ada-in-person", "person": true},
               {"name": "bob", "token": "token-of-bob"}, {"name": "root", "token": "token-of-root", "role": "admin"}]},
             "http": {"requestBytes": 4000},
             "policy": [{"match": "up.remove", "action": "ask"}]}
            """;
    private static final TestHome HOME = new TestHome(SETTINGS.formatted(true));

    static final FakeUpstream UP = new FakeUpstream();
    static final Codemode ADA = Codemode.builder()
            .environment(Map.of())
            .home(HOME.folder())
            .source(UP)
            .build()
            .as(new User("ada", User.Role.USER, false));
    static final HttpHost HOST = startHost();

    /** Another host has none of the first one's memory, and the same database, as another node would. */
    static HttpHost startHost() {
        return new HttpHost(
                ADA,
                new Metrics(),
                "127.0.0.1",
                0,
                new TestClock(),
                authenticator -> List.of(new McpEndpoint(ADA, authenticator)));
    }

    static Web with(String token) {
        return new Web(HOST.url().toString(), token);
    }

    static void letClientsApprove(boolean allowed) {
        HOME.configure(SETTINGS.formatted(allowed));
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        UP.events.clear();
    }
}
