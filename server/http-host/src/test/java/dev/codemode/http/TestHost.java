package dev.codemode.http;

import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.JavaTools;
import dev.codemode.runtime.User;
import dev.codemode.testing.TestClock;
import dev.codemode.testing.TestHome;
import dev.codemode.testing.Web;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;

/** A host on loopback, in front of a real gateway. {@code /me} answers with the name and role of whoever gets in. */
final class TestHost implements AutoCloseable {
    static final String TOKENS = """
            "auth": {"tokens": [
              {"name": "ada", "token": "token-of-ada"}, {"name": "ada", "token": "ada-in-person", "person": true},
              {"name": "bob", "token": "token-of-bob"}, {"name": "root", "token": "token-of-root", "role": "admin"}]}
            """;

    interface Handler {
        void answer(Exchange exchange) throws IOException, InterruptedException;
    }

    private record Word(String text) {}

    final TestClock clock = new TestClock();
    final TestHome home;
    final Codemode codemode;
    final HttpHost host;

    private final Map<String, Handler> handlers = new ConcurrentHashMap<>();
    private final Semaphore arrived = new Semaphore(0);
    private final CountDownLatch released = new CountDownLatch(1);

    TestHost(String settings) {
        Metrics metrics = new Metrics();
        home = new TestHome(settings);
        codemode = Codemode.builder()
                .environment(Map.of())
                .home(home.folder())
                .source(JavaTools.named("up").read("echo", "Repeat a word", Word.class, String.class, Word::text))
                .monitor(metrics)
                .build();
        host = new HttpHost(codemode, metrics, "127.0.0.1", 0, clock, authenticator -> {
            on("/me", exchange -> describe(authenticator.admit(exchange).user(), exchange));
            on("/held", exchange -> {
                User user = authenticator.admit(exchange).user();
                if (exchange.query().containsKey("standing")) {
                    exchange.markStanding();
                }
                arrived.release();
                released.await();
                describe(user, exchange);
            });
            return List.of(this::serve);
        });
    }

    void on(String path, Handler handler) {
        handlers.put(path, handler);
    }

    Web with(String token) {
        return new Web(host.url().toString(), token);
    }

    Web stranger() {
        return with("");
    }

    /** Returns once a request to {@code /held} is in. It is answered after {@link #release}. */
    CompletableFuture<Web.Answer> hold(String token, String query) throws InterruptedException {
        CompletableFuture<Web.Answer> answer =
                CompletableFuture.supplyAsync(() -> with(token).get("/held?" + query), Thread::startVirtualThread);
        arrived.acquire();
        return answer;
    }

    void release() {
        released.countDown();
    }

    @Override
    public void close() {
        release();
        host.close();
        codemode.close();
    }

    private boolean serve(Exchange exchange) throws IOException, InterruptedException {
        Handler handler = handlers.get(exchange.path());
        if (handler != null) {
            handler.answer(exchange);
        }
        return handler != null;
    }

    private static void describe(User user, Exchange exchange) throws IOException {
        exchange.send(200, "text/plain", user.name() + " " + user.role() + (user.isPerson() ? " person" : ""));
    }
}
