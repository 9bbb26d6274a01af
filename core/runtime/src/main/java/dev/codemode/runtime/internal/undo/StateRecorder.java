package dev.codemode.runtime.internal.undo;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.calls.CallResolver;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.calls.SideReads;
import dev.codemode.runtime.internal.calls.WriteListener;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.journal.RunLog;
import dev.codemode.runtime.internal.journal.UndoRecords;
import dev.codemode.runtime.internal.journal.UndoRecords.Before;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import tools.jackson.databind.JsonNode;

/**
 * Has a write's recipe read what the write is about to change, and puts that in the journal. Whatever goes wrong with
 * this, the write is sent: it then cannot be undone, and the journal says why.
 */
public final class StateRecorder implements WriteListener {
    private static final System.Logger LOG = System.getLogger(StateRecorder.class.getName());
    private static final String SCRIPT = Text.resource(StateRecorder.class, "before.js");

    private final Recipes recipes;
    private final RecipeRunner runner;
    private final CallResolver resolver;
    private final SideReads reads;
    private final UndoRecords records;
    private final Map<RunCalls, Map<String, WriteQueue>> queues = Collections.synchronizedMap(new WeakHashMap<>());

    /** For a tool's path, the text of the recipes that were found to want no read before it. */
    private final Map<String, String> wantingNoRead = new ConcurrentHashMap<>();

    public StateRecorder(
            Recipes recipes, RecipeRunner runner, CallResolver resolver, SideReads reads, UndoRecords records) {
        this.recipes = recipes;
        this.runner = runner;
        this.resolver = resolver;
        this.reads = reads;
        this.records = records;
    }

    @Override
    public Sending beforeWrite(RunCalls run, RunLog.Entry entry, ResolvedCall write) throws InterruptedException {
        String server = write.tool().server().exact();
        if (!recipes.existFor(server)) {
            return () -> {};
        }
        WriteQueue queue = queues.computeIfAbsent(run, _ -> new ConcurrentHashMap<>())
                .computeIfAbsent(server, _ -> new WriteQueue());
        WriteQueue.Place place = queue.join();
        run.stopClock();
        try {
            read(run, write, queue, place).ifPresent(before -> records.noteBefore(run.open(), entry, before));
            place.markSent();
            return place;
        } catch (InterruptedException | RuntimeException e) {
            place.close();
            throw e;
        } finally {
            run.startClock();
        }
    }

    private Optional<Before> read(RunCalls run, ResolvedCall write, WriteQueue queue, WriteQueue.Place place)
            throws InterruptedException {
        String server = write.tool().server().exact();
        try (ReadingHost host =
                new ReadingHost(resolver, reads, run, write.call().line())) {
            String source = recipes.of(server);
            if (source.equals(wantingNoRead.get(write.tool().path()))) {
                return Optional.empty();
            }
            if (queue.hasReadTimedOut()) {
                return unread(write, "an earlier read of that run took too long");
            }
            place.awaitTurn();
            JsonNode request = Json.object()
                    .put("recipes", source)
                    .put("server", server)
                    .put("tool", write.tool().tool().name())
                    .set("args", write.arguments());
            JsonNode answer = runner.run(SCRIPT, request, host);
            if (answer.isNull()) {
                wantingNoRead.put(write.tool().path(), source);
                return Optional.empty();
            }
            return Optional.of(new Before.Read(answer.path("state")));
        } catch (RecipeException e) {
            return unread(write, String.valueOf(e.getMessage()));
        } catch (TimeoutException _) {
            queue.noteReadTimedOut();
            return unread(write, "the read took too long");
        }
    }

    private static Optional<Before> unread(ResolvedCall write, String problem) {
        LOG.log(WARNING, "a call of {0} cannot be undone: {1}", write.tool().path(), problem);
        return Optional.of(new Before.Unread(problem));
    }
}
