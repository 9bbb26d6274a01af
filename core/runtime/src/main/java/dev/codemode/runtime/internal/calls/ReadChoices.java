package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Which answers the reads of a resumed run get. A read is made again, unless the check before the run has chosen its
 * answer or has just made it.
 */
public final class ReadChoices {
    private final Set<PastCall> kept = ConcurrentHashMap.newKeySet();
    private final Map<PastCall, CallRecords.Ending> replaced = new ConcurrentHashMap<>();
    private final Map<String, CallRecords.Ending> justRead = new ConcurrentHashMap<>();

    /** The read keeps its recorded answer. */
    public void keep(PastCall read) {
        kept.add(read);
    }

    /** The read gets this fresh answer, whatever the run writes before it gets there. */
    public void replace(PastCall read, CallRecords.Ending fresh) {
        replaced.put(read, fresh);
    }

    /** The answer serves for the run's own call too, until the run writes. */
    public void remember(ResolvedCall read, CallRecords.Ending fresh) {
        justRead.put(keyOf(read), fresh);
    }

    public Optional<CallRecords.Ending> remembered(ResolvedCall read) {
        return justRead.isEmpty() ? Optional.empty() : Optional.ofNullable(justRead.get(keyOf(read)));
    }

    public boolean keeps(PastCall read) {
        return kept.contains(read);
    }

    public Optional<CallRecords.Ending> replacementOf(PastCall read) {
        return Optional.ofNullable(replaced.get(read));
    }

    void beforeWrite() {
        justRead.clear();
    }

    private static String keyOf(ResolvedCall read) {
        return read.digest() + read.occurrence();
    }
}
