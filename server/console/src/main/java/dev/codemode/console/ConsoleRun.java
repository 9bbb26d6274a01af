package dev.codemode.console;

import static java.lang.System.Logger.Level.DEBUG;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.NotFoundException;
import dev.codemode.runtime.Reply;
import dev.codemode.runtime.RunRequest;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/**
 * A run that a person starts in the console. It outlasts their request, and has no agent to resume it, so it goes on by
 * itself when its calls have been approved, by whomever and on whichever node.
 */
final class ConsoleRun implements Client {
    private static final System.Logger LOG = System.getLogger(ConsoleRun.class.getName());
    private static final String SESSION = "console";

    /** Most runs end within this, and their page then has the outcome at once. */
    private static final Duration QUICK = Duration.ofSeconds(1);

    private static final Duration POLL = Duration.ofMillis(500);

    /** After this, or a restart, the run's page offers to resume it. */
    private static final Duration TIME_TO_DECIDE = Duration.ofHours(12);

    private final Codemode codemode;
    private final Function<String, RunRequest> carryingOn;
    private final CompletableFuture<Reply> firstReply = new CompletableFuture<>();
    private volatile String id = "";

    /** @param carryingOn gives the request that follows a run which was approved */
    ConsoleRun(Codemode codemode, Function<String, RunRequest> carryingOn) {
        this.codemode = codemode;
        this.carryingOn = carryingOn;
    }

    /** Returns the run's id once the journal has it. Throws {@link IllegalArgumentException} if it is refused before that. */
    String start(RunRequest request) throws InterruptedException {
        Thread.ofVirtual().name("console-run").start(() -> carryOut(request));
        while (true) {
            try {
                Reply reply = firstReply.get(QUICK.toMillis(), TimeUnit.MILLISECONDS);
                if (id.isEmpty()) {
                    throw new IllegalArgumentException(Json.text(reply.json().at("/error/message")));
                }
                return reply.run();
            } catch (ExecutionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
            } catch (TimeoutException _) {
                if (isStored()) {
                    return id;
                }
            }
        }
    }

    @Override
    public void onRun(String run) {
        id = run;
    }

    @Override
    public String id() {
        return Client.NONE.id();
    }

    @Override
    public JsonNode capabilities() {
        return Client.NONE.capabilities();
    }

    @Override
    public JsonNode ask(Ability ability, JsonNode params) {
        throw ability.lacking();
    }

    private void carryOut(RunRequest request) {
        try {
            Reply reply = codemode.run(request.withSession(SESSION).withClient(this));
            firstReply.complete(reply);
            while (reply.json().has("pending") && isApproved(reply.run())) {
                reply = codemode.run(carryingOn.apply(reply.run()).withSession(SESSION));
            }
        } catch (InterruptedException | RuntimeException e) {
            if (!firstReply.completeExceptionally(e)) {
                LOG.log(DEBUG, "{0} is left for a person to resume: {1}", id, e);
            }
        }
    }

    private boolean isApproved(String run) throws InterruptedException {
        long deadline = System.nanoTime() + TIME_TO_DECIDE.toNanos();
        JsonNode summary = codemode.runs().summary(run);
        while (summary.has("waiting") && deadline - System.nanoTime() > 0) {
            Thread.sleep(POLL);
            summary = codemode.runs().summary(run);
        }
        return Json.text(summary.path("decision")).equals("approved") && !summary.has("resumedAs");
    }

    private boolean isStored() {
        try {
            return !id.isEmpty() && codemode.runs().summary(id).isObject();
        } catch (NotFoundException _) {
            return false;
        }
    }
}
