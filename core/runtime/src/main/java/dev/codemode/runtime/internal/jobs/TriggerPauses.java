package dev.codemode.runtime.internal.jobs;

import dev.codemode.runtime.internal.settings.Trigger;
import dev.codemode.store.Sql;

/** Which triggers are paused. That is stored, so that it holds for all nodes. */
final class TriggerPauses {
    private TriggerPauses() {}

    static boolean isPaused(Sql sql, Trigger trigger) {
        return sql.number("select count(*) from paused_triggers where name = ?", trigger.name()) > 0;
    }

    static int set(Sql sql, Trigger trigger, boolean paused) {
        return sql.update(
                paused
                        ? "insert into paused_triggers values (?) on conflict do nothing"
                        : "delete from paused_triggers where name = ?",
                trigger.name());
    }
}
