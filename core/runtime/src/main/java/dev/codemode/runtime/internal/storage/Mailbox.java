package dev.codemode.runtime.internal.storage;

import dev.codemode.catalog.Json;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import tools.jackson.databind.JsonNode;

/**
 * One user's messages between nodes, for what has to reach the node that has a request: its cancellation, or the answer
 * to a question. An address means something only to this user. With SQLite there are no other nodes, and nothing is sent.
 */
public record Mailbox(Messages messages, String user) {

    /** Also takes the messages that are waiting already. */
    public Messages.Listening listen(String address, MessageHandler handler) {
        return isConnected() ? messages.listen(own(address), true, handler) : () -> {};
    }

    /** For an address that may have been another listener's. It goes by the nodes' clocks. */
    public Messages.Listening listenFromNow(String address, MessageHandler handler) {
        return isConnected() ? messages.listen(own(address), false, handler) : () -> {};
    }

    /** Starts answering a message that is waiting already. Returns whether there was one. */
    public boolean take(String address, MessageHandler handler) {
        return isConnected() && messages.take(own(address), handler);
    }

    /** Whether a message is on its way to the address, or is being answered. */
    public boolean isExpectingAnswer(String address) {
        return isConnected() && messages.isOpen(own(address));
    }

    /** The answer, however long that takes. Nothing if no node takes the message in time, or the one that did dies. */
    public Optional<JsonNode> ask(String address, JsonNode message, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        return askUntil(address, message, () -> System.nanoTime() - deadline >= 0);
    }

    /** Like {@link #ask}. The message is withdrawn if no node has taken it when the condition holds. */
    public Optional<JsonNode> askUntil(String address, JsonNode message, BooleanSupplier withdraws)
            throws InterruptedException {
        return isConnected() ? messages.ask(own(address), message, withdraws) : Optional.empty();
    }

    /** Does not wait for anybody to take it. */
    public void tell(String address, JsonNode message) {
        if (isConnected()) {
            messages.tell(own(address), message);
        }
    }

    public boolean isConnected() {
        return messages.isConnected();
    }

    private String own(String address) {
        return Json.digest(user + "\n" + address);
    }
}
