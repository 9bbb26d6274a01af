package dev.codemode.mcp;

/**
 * The way to a client whose connection may outlast this process. The relay keeps each line of the client's until it is
 * settled. If the process dies, the relay gives the lines that it has kept to the next one, with the notes on them. Lines
 * count from 1, and the note on line 0 is about the whole connection.
 *
 * <p>No method throws. What is sent to a client that has gone is dropped.
 */
public interface Relay {

    /** Sends one message, which has no line break. */
    void send(byte[] message);

    /** Sends the message unless it is empty, and forgets the line. Either both happen or neither does. */
    default void settle(long line, byte[] message) {
        if (message.length > 0) {
            send(message);
        }
    }

    /** Like {@link #settle}, but the line is kept for good, with this note. */
    default void keep(long line, byte[] message, String note) {
        settle(line, message);
    }

    /** The note is safe from this process's death when this returns. */
    default void note(long line, String note) {}

    /** What an earlier process has noted, or the empty string. */
    default String earlierNote(long line) {
        return "";
    }

    /** How many processes have died before they settled or kept this line. */
    default int deathsWith(long line) {
        return 0;
    }
}
