package dev.codemode.runtime;

import dev.codemode.runtime.internal.storage.ClientSessions;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Sessions of one kind of HTTP client. They are stored, so that they hold on every node and across restarts. */
public final class Visits {

    /** The details are whatever its opener wanted kept. */
    public record Visit(String owner, JsonNode details) {}

    /** Gives the details that are to be kept of it. */
    public interface Work {
        JsonNode get() throws InterruptedException;
    }

    private final ClientSessions sessions;

    Visits(ClientSessions sessions) {
        this.sessions = sessions;
    }

    /** Returns its id, which is not stored, and cannot be guessed. Past a user's limit their idlest session ends. */
    public String open(Visit visit) {
        return sessions.open(new ClientSessions.Session(visit.owner(), visit.details()));
    }

    /** Counts as a use. */
    public Optional<Visit> find(String id) {
        return sessions.find(id).map(session -> new Visit(session.owner(), session.details()));
    }

    /**
     * Does the work unless it has been done under this id, on any node, and returns the details that it gave. Those are
     * an empty object if the process died at it. Work that throws counts as not done.
     */
    public JsonNode once(String id, String owner, Work work) throws InterruptedException {
        return sessions.once(id, owner, work::get);
    }

    public void close(String id) {
        sessions.close(id);
    }
}
