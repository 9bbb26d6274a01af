package dev.codemode.runtime.internal.undo;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.RunIds;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.Host;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.sandbox.Script;
import java.time.Duration;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** Runs one function of a recipe in the sandbox, outside any run's own script. */
public record RecipeRunner(Supplier<Sandbox> sandbox, ToolDirectory directory, InstantSource clock) {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** The patience also covers the wait for a worker, all of which may be taken by runs that wait for this. */
    JsonNode run(String code, JsonNode argument, Host host)
            throws RecipeException, TimeoutException, InterruptedException {
        Script script = new Script(
                code,
                Json.write(argument),
                Math.toIntExact(2 * PATIENCE.toMillis()),
                new Script.Origin(
                        RunIds.newSeed(), clock.millis(), ZoneId.systemDefault().getId(), 0),
                directory.namespaces(),
                List.of());
        Future<Outcome> running = Detached.start(() -> sandbox.get().run(script, host));
        try {
            return switch (running.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                    .ending()) {
                case Outcome.Returned(String json) -> JsonTrees.parseFromScript(json);
                case Outcome.Failed failed ->
                    throw new RecipeException(failed.failure().message());
            };
        } catch (Refusal e) {
            throw new RecipeException(e.failure().message());
        } catch (ExecutionException e) {
            throw new RecipeException(String.valueOf(e.getCause()));
        } finally {
            running.cancel(true);
        }
    }
}
