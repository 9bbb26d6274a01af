package dev.codemode.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.codemode.testing.Patience;
import dev.codemode.testing.Web;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class StartAndStopTest {
    @AutoClose
    private final TestHost server = new TestHost("{}");

    @Test
    void itRefusesToListenBeyondLoopbackWithoutAuthentication() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> listen("0.0.0.0", 0))
                .withMessage(
                        "refusing to listen on 0.0.0.0 without authentication: set codemode.auth, or stay on loopback");
    }

    @Test
    void aPortThatIsTakenIsNamed() {
        int port = server.host.url().getPort();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> listen("127.0.0.1", port))
                .withMessageStartingWith("cannot listen on 127.0.0.1:" + port + ": Address already in use");
    }

    @Test
    void aRetiredHostFinishesItsOpenRequestsAndSendsNewOnesElsewhere() throws InterruptedException {
        CompletableFuture<Web.Answer> open = server.hold("", "");
        server.host.retire();
        Web.Answer late = server.stranger().get("/healthz");
        assertThat(late.refusal()).isEqualTo("503 The server is stopping");
        assertThat(late.header("Retry-After")).isEqualTo("1");
        assertThat(late.header("Connection")).isEqualTo("close");
        assertThat(server.host.isBusy()).isTrue();

        server.release();
        assertThat(open.join().status()).isEqualTo(200);
        Patience.await().until(() -> !server.host.isBusy());
    }

    @Test
    void aRequestThatOnlyListensDoesNotHoldUpAStop() throws InterruptedException {
        CompletableFuture<Web.Answer> listening = server.hold("", "standing");
        assertThat(server.host.isBusy()).isFalse();
        server.release();
        assertThat(listening.join().status()).isEqualTo(200);
    }

    private void listen(String address, int port) {
        new HttpHost(server.codemode, new Metrics(), address, port, server.clock, _ -> List.of()).close();
    }
}
