package dev.codemode.runtime;

import dev.codemode.runtime.internal.storage.Mailbox;
import java.time.Duration;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * One user's messages between the nodes that share a PostgreSQL database, for what has to reach the node that has a
 * request. With any other database nothing is sent, and nobody answers.
 */
public final class Peers {
    /** Answers a message. It is interrupted if whoever asked stops waiting. */
    public interface Handler {
        JsonNode answer(JsonNode message) throws InterruptedException;
    }

    /** Lasts until it is closed. */
    public interface Listening extends AutoCloseable {
        @Override
        void close();
    }

    /** For a process that has its clients to itself. */
    public static final Peers NONE = new Peers(Optional.empty());

    private final Optional<Mailbox> mailbox;

    Peers(Optional<Mailbox> mailbox) {
        this.mailbox = mailbox;
    }

    /** Like {@link #listen}, without the messages that were sent earlier, as far as the nodes' clocks tell. */
    public Listening listenFromNow(String address, Handler handler) {
        return mailbox.isPresent() ? mailbox.get().listenFromNow(address, handler::answer)::close : () -> {};
    }

    /** Takes the messages that are sent to the address. Each goes to one listener. */
    public Listening listen(String address, Handler handler) {
        return mailbox.isPresent() ? mailbox.get().listen(address, handler::answer)::close : () -> {};
    }

    /** Does not wait for anybody to take the message. */
    public void tell(String address, JsonNode message) {
        mailbox.ifPresent(own -> own.tell(address, message));
    }

    /** The answer, however long that takes. Nothing if no node takes the message in time, or the one that did dies. */
    public Optional<JsonNode> ask(String address, JsonNode message, Duration patience) throws InterruptedException {
        return mailbox.isPresent() ? mailbox.get().ask(address, message, patience) : Optional.empty();
    }
}
