package dev.codemode.sandbox.worker;

import com.oracle.truffle.api.ThreadLocalAction;
import com.oracle.truffle.api.Truffle;
import com.oracle.truffle.api.TruffleLanguage;
import com.oracle.truffle.api.nodes.Node;
import com.oracle.truffle.api.source.SourceSection;
import com.oracle.truffle.js.lang.JavaScriptLanguage;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntConsumer;
import org.graalvm.polyglot.Context;
import org.jspecify.annotations.Nullable;

/**
 * Finds the line that a running script is on. The exception of a cancelled script does not tell: its frames do not name
 * a loop, and the interrupt that comes with cancelling may end the loop first. The way to the engine's environment is
 * not a supported API.
 */
final class LineSampler {
    /** A regular expression cannot be paused, so it is stopped this much later. */
    private static final long WAIT_MILLIS = 20;

    private final TruffleLanguage.Env engine;

    LineSampler(Context context) {
        context.enter();
        try {
            engine = JavaScriptLanguage.getCurrentEnv();
        } finally {
            context.leave();
        }
    }

    /** Nothing is found if the script is idle. The line is given on the script's thread, before that can go on. */
    void sample(Program program, IntConsumer found) {
        Future<Void> sampled = engine.submitThreadLocal(null, new ThreadLocalAction(false, false) {
            @Override
            protected void perform(Access access) {
                Integer line = lineAt(program, access.getLocation());
                if (line == null) {
                    line = Truffle.getRuntime().iterateFrames(frame -> lineAt(program, frame.getCallNode()));
                }
                if (line != null) {
                    found.accept(line);
                }
            }
        });
        try {
            sampled.get(WAIT_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException | CancellationException _) {
            // The script has ended, or is in a built-in that cannot be paused. Stopping it matters more than its line.
        }
    }

    private static @Nullable Integer lineAt(Program program, @Nullable Node node) {
        SourceSection place = node == null ? null : node.getEncapsulatingSourceSection();
        return place != null && program.isInBody(place.getSource().getName(), place.getCharIndex())
                ? program.lines().submitted(place.getStartLine())
                : null;
    }
}
