package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.Text;
import dev.codemode.store.Sql;
import java.util.UUID;

/**
 * One line of the audit trail.
 *
 * @param id tells it from others of the same millisecond
 * @param subject a tool's exact path, or the name of a snippet, a secret or a server
 * @param owner whose run it is
 * @param arguments as JSON without secrets, or empty
 */
public record AuditEntry(
        long at,
        String id,
        String actor,
        Event event,
        String subject,
        String outcome,
        String run,
        String owner,
        String arguments) {
    private static final int READ_CHARS = 200;
    private static final int OTHER_CHARS = 2000;

    /** The names are stored. */
    public enum Event {
        READ,
        WRITE,
        DECISION,
        SNIPPET,
        SECRET,
        ACCOUNT
    }

    /** For what a user does outside any run. */
    public static AuditEntry of(long at, String actor, Event event, String subject, String outcome) {
        return new AuditEntry(at, UUID.randomUUID().toString(), actor, event, subject, outcome, "", actor, "");
    }

    /** For a write that was added before it was sent. */
    static void setOutcome(Sql sql, long at, String id, String outcome) {
        sql.queue("update audit set outcome = ? where at = ? and id = ?", outcome, at, id);
    }

    public void addTo(Sql sql) {
        sql.queue(
                "insert into audit values (?, ?, ?, ?, ?, ?, ?, ?, ?) on conflict do nothing",
                at,
                id,
                actor,
                event,
                subject,
                outcome,
                run,
                owner,
                Text.start(arguments, event == Event.READ ? READ_CHARS : OTHER_CHARS));
    }
}
