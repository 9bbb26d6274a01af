package dev.codemode.runtime.internal.undo;

import static java.lang.System.Logger.Level.DEBUG;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.calls.CallResolver;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.calls.SideReads;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.runtime.internal.journal.ApprovalRequest;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import dev.codemode.runtime.internal.run.ScriptExecutor;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import tools.jackson.databind.JsonNode;

/**
 * Has the recipes read what held writes would replace, so that the person who decides sees the difference. A write
 * whose recipe cannot tell, or not soon enough, is shown by its arguments alone.
 */
public record ChangeReader(Recipes recipes, RecipeRunner runner, CallResolver resolver, SideReads reads)
        implements ScriptExecutor.HeldListener {
    private static final System.Logger LOG = System.getLogger(ChangeReader.class.getName());
    private static final String SCRIPT = Text.resource(ChangeReader.class, "change.js");

    /** The agent is waiting for its reply. No further write is looked at after this long. */
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private static final int MAX_WRITES = 50;
    private static final int MAX_CHARS = 500_000;

    @Override
    public void onHeld(RunCalls run, ApprovalRequest request) throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        List<ForeseenCall> writes = request.calls().stream()
                .filter(call -> call.writes() && !call.hasPlaceholders())
                .filter(call -> recipes.serverOf(call.exactTool()).isPresent())
                .limit(MAX_WRITES)
                .toList();
        for (ForeseenCall write : writes) {
            if (deadline - System.nanoTime() > 0) {
                read(run, write).ifPresent(change -> run.log().noteDifference(request, write, change));
            }
        }
    }

    private Optional<JsonNode> read(RunCalls run, ForeseenCall write) throws InterruptedException {
        String server = recipes.serverOf(write.exactTool()).orElseThrow();
        try (ReadingHost host = new ReadingHost(resolver, reads, run, 0)) {
            JsonNode request = Json.object()
                    .put("recipes", recipes.of(server))
                    .put("server", server)
                    .put("tool", write.exactTool().substring(server.length() + 1))
                    .set("args", write.arguments());
            return Optional.of(runner.run(SCRIPT, request, host))
                    .filter(change -> change.isObject() && JsonCutter.size(change, MAX_CHARS) <= MAX_CHARS);
        } catch (RecipeException | TimeoutException e) {
            LOG.log(DEBUG, "cannot tell what {0} would change: {1}", write.tool(), e);
            return Optional.empty();
        }
    }
}
