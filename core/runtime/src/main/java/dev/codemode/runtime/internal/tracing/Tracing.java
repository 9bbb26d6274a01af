package dev.codemode.runtime.internal.tracing;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.internal.Trace;
import dev.codemode.runtime.internal.settings.Identity;

/** Makes a span of each run and each call. Spans have names and outcomes, and never code, arguments or results. */
public interface Tracing extends AutoCloseable {
    /** Loads nothing of OpenTelemetry, and passes no trace on. */
    Tracing OFF = new Tracing() {
        private final Span none = new Span() {
            @Override
            public Trace trace() {
                return Trace.NONE;
            }

            @Override
            public void end(String run, String error) {}
        };

        @Override
        public Span startRun(Trace parent, Identity user) {
            return none;
        }

        @Override
        public Span startCall(Trace run, NamedTool tool) {
            return none;
        }

        @Override
        public void close() {}
    };

    /** One that has begun. */
    interface Span {
        /** What its children continue. */
        Trace trace();

        /** The error is a code, or empty. */
        void end(String run, String error);
    }

    Span startRun(Trace parent, Identity user);

    Span startCall(Trace run, NamedTool tool);

    /** Sends the spans that have ended, if that is quick. */
    @Override
    void close();
}
