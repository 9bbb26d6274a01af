package dev.codemode.sandbox.internal;

/** The two kinds of worker. They differ in how the JVM compiles the engine, and in nothing that a script can see. */
public enum Gear {
    /** Has only the quick compiler. It is at its best almost at once, which suits short runs. */
    LIGHT,

    /** Has the optimising compiler too. It is slower for its first seconds, and then computes three times as fast. */
    HEAVY;

    /** The system property that tells a worker which it is. */
    public static final String PROPERTY = "codemode.gear";
}
