package dev.codemode.connectors.mcp;

import java.util.Map;
import java.util.concurrent.Future;
import tools.jackson.databind.node.ObjectNode;

/** Carries messages to one server, and hands what comes back to the {@link MessageRouter} that it was made with. */
interface Transport extends AutoCloseable {
    /** Makes a transport, or throws {@link SourceException}. */
    interface Opener {
        Transport open(MessageRouter router) throws InterruptedException;
    }

    /**
     * Does not wait. A request that cannot be answered is failed in the router. The future is done when the transport
     * has no more to do for the message, and cancelling it breaks that off.
     */
    Future<?> send(ObjectNode message, Map<String, String> headers);

    /** Told of a request that is given up on. Returns true if none of it has been sent, and none now will be. */
    default boolean withdraw(long id) {
        return false;
    }

    /** Whether requests can still be sent. */
    boolean isOpen();

    /** For one that is no longer open, and ready to follow "it". */
    default String howItEnded() {
        return "ended";
    }

    /** Whether a request has a connection to itself, with headers. */
    default boolean isHttp() {
        return false;
    }

    /** Told when a classic handshake is complete. Returns when it is ready for requests. */
    default void onHandshake() throws InterruptedException {}

    /** Whether a classic server's notifications get here when no request is open. */
    default boolean hearsNotifications() {
        return true;
    }

    /** Told now and then that the server is up. */
    default void onAlive() {}

    /** What may explain the server's silence, ready to follow a sentence. */
    default String lastWords() {
        return "";
    }

    /** From now on, what the server writes to stderr may be about one user, and goes only to the log. */
    default void withholdLastWords() {}

    @Override
    void close();

    /** The server has answered that request, and so has read it. */
    default void onAnswered(long id) {}
}
