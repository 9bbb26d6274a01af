package dev.codemode.sandbox;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** All that one run can reach outside its sandbox. */
public interface Host {
    /** Rejects everything. */
    Host NONE = new Host() {
        @Override
        public CompletableFuture<Answer> call(Call call) {
            return CompletableFuture.completedFuture(recall(call));
        }

        @Override
        public Answer recall(Call call) {
            return new Answer.Rejection(new Failure(ErrorCode.UNKNOWN_TOOL, "There are no tools"));
        }

        @Override
        public Answer ask(Question question) {
            return new Answer.Rejection(new Failure(ErrorCode.UNKNOWN_TOOL, "There are no tools"));
        }
    };

    /** Starts a call without blocking. Asked once per key; the future is cancelled if the run cannot wait for it. */
    CompletableFuture<Answer> call(Call call);

    /** The answer that this run's call was given, for a replay after the loss of a worker. Must send nothing. */
    Answer recall(Call call);

    /** May block, and is called on a thread of its own. */
    Answer ask(Question question);

    /** Told first of all where to read, from any thread, how much of the run's timeout is left. */
    default void onStart(Supplier<Duration> timeLeft) {}

    /** Told before the first call, and again if the script is replayed. */
    default void onParsed(Syntax syntax) {}

    /** Told of each line that the script logs. After {@link #onParsed}, the lines begin again. */
    default void onLog(String line) {}

    /** Whether an earlier run made this call. Among calls made together, such calls are started first. */
    default boolean isRepeat(Call call) {
        return false;
    }

    /** Told of each event once, in order, before the script sees it. */
    default void onEvent(Event event) {}

    /**
     * While this is true, an answer takes no time on the script's clock, and a timer takes just its delay. Two runs of a
     * script then read the same times.
     */
    default boolean holdsClock() {
        return false;
    }

    /** Whether the run's time is bounded by {@link Limit#BACKGROUND_TIMEOUT_MS}, which its timeout's error then names. */
    default boolean isInBackground() {
        return false;
    }

    /** Whether a timer fires without waiting, once no call is left to answer. Asked once, at the start. */
    default boolean skipsWaits() {
        return false;
    }

    /** While this is true and the script is idle, the time does not count against the timeout. */
    default boolean isWaitingForPerson() {
        return false;
    }
}
