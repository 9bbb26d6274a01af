package dev.codemode.benchmarks.model;

import java.util.Locale;

/** Which tools the model is given. */
enum Mode {
    /** The gateway's. */
    CODE,
    /** Those of the servers themselves. */
    DIRECT;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
