package dev.codemode.console;

import dev.codemode.http.HttpHost;
import dev.codemode.runtime.Codemode;
import java.net.URI;
import java.util.function.Consumer;

/** The console alone, for whoever has the home. It listens on loopback, and lets in a browser that has its link. */
public final class LocalConsole implements AutoCloseable {
    private final LinkLogins logins;
    private final HttpHost host;

    /**
     * Starts to listen.
     *
     * @param port 0 for any that is free
     * @param laterLinks is given a new link each time that one has been used
     */
    public LocalConsole(Codemode gateway, int port, Consumer<URI> laterLinks) {
        this.logins = new LinkLogins(gateway, () -> laterLinks.accept(link()));
        this.host = HttpHost.onLoopback(gateway, port, new ConsoleRoutes(gateway, logins));
    }

    /** The one that has yet to be used. */
    public URI link() {
        return URI.create(host.url() + logins.link());
    }

    public void join() throws InterruptedException {
        host.join();
    }

    @Override
    public void close() {
        host.close();
    }
}
