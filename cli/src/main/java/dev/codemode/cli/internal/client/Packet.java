package dev.codemode.cli.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * What passes between a client and the daemon.
 *
 * @param number a line of the client's input, or an exit status
 */
@SuppressWarnings("ArrayRecordComponent") // The bytes are passed on, and never compared.
public record Packet(Kind kind, long number, byte[] bytes) {
    /** Both ends are of one build, except for the first three, whose places must not change. */
    public enum Kind {
        /** To the daemon: it is to answer with {@link #OUTPUT} that describes it. */
        STATUS,
        /** To the daemon: it is to end. */
        STOP,
        /** To the client: for stdout. */
        OUTPUT,
        /** To the daemon: a {@link Request}. */
        REQUEST,
        /** To the daemon: more of stdin, or its end if there are no bytes. */
        INPUT,
        /** To the daemon: what was typed at the prompt with this number. The number is negated if the input has ended. */
        TYPED,
        /** To the daemon: the client has been told to end. */
        INTERRUPT,
        /** To the client: for stderr. */
        ERROR_OUTPUT,
        /** To the client: it is to send stdin. */
        READ_INPUT,
        /** To the client: it is to ask this at the terminal. */
        PROMPT,
        /** To the client: what to print if the daemon dies. */
        LAST_WORDS,
        /** To the client: a note on a line. One on line 0 makes the client keep its lines, and outlive the daemon. */
        NOTE,
        /** To the client: it is to write this to stdout, and forget the line. */
        SETTLE,
        /** To the client: it is to keep the line for good, and write to stdout what follows the note and a line break. */
        KEEP,
        /** To the client: the daemon is about to end, because it was asked to. */
        STOPPING,
        /** To the client: the command has ended. */
        EXIT
    }

    public Packet(Kind kind, long number, String text) {
        this(kind, number, text.getBytes(UTF_8));
    }

    public Packet(Kind kind) {
        this(kind, 0, new byte[0]);
    }

    public String text() {
        return new String(bytes, UTF_8);
    }
}
