package dev.codemode.cli.internal.client;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;

/** The lines that an MCP client has sent and the daemon has not settled, so that another daemon can be given them. */
final class KeptLines {
    /** No gateway takes a line that is longer, so the rest is of no use. */
    private static final int MAX_BYTES = 128_000_001;

    private static final class Line {
        final byte[] bytes;
        String note = "";
        int deaths;
        boolean isForGood;

        Line(byte[] bytes) {
            this.bytes = bytes;
        }
    }

    private final SequencedMap<Long, Line> lines = new LinkedHashMap<>();
    private ByteArrayOutputStream unfinished = new ByteArrayOutputStream();
    private String connectionNote = "";
    private long lastNumber;

    synchronized void add(byte[] input) {
        int start = 0;
        for (int i = 0; i < input.length; i++) {
            if (input[i] == '\n') {
                append(input, start, i);
                finishLine();
                start = i + 1;
            }
        }
        append(input, start, input.length);
    }

    /** The input has ended, perhaps in the middle of a line. */
    synchronized void end() {
        if (isInUse() && unfinished.size() > 0) {
            finishLine();
        }
    }

    synchronized void note(long number, String note, boolean isForGood) {
        Line line = lines.get(number);
        if (number == 0) {
            connectionNote = note;
        } else if (line != null) {
            line.note = note;
            line.isForGood = isForGood;
        }
    }

    synchronized void forget(long number) {
        lines.remove(number);
    }

    /** Whether the daemon has taken this client for one of MCP's. */
    synchronized boolean isInUse() {
        return !connectionNote.isEmpty();
    }

    synchronized boolean awaitsAnswer() {
        for (Line line : lines.values()) {
            if (!line.isForGood) {
                return true;
            }
        }
        return false;
    }

    /** Numbers the lines anew, as the next daemon will count them, and returns what that has to know of them. */
    synchronized Map<Long, Request.Earlier> handOver() {
        List<Line> kept = new ArrayList<>(lines.values());
        Map<Long, Request.Earlier> earlier = new HashMap<>();
        earlier.put(0L, new Request.Earlier(connectionNote, 0));
        lines.clear();
        lastNumber = 0;
        for (Line line : kept) {
            line.deaths += line.isForGood ? 0 : 1;
            lines.put(++lastNumber, line);
            earlier.put(lastNumber, new Request.Earlier(line.note, line.deaths));
        }
        return earlier;
    }

    /** The input that the next daemon is to begin with. */
    synchronized byte[] input() {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (Line line : lines.values()) {
            all.writeBytes(line.bytes);
            all.write('\n');
        }
        all.writeBytes(unfinished.toByteArray());
        return all.toByteArray();
    }

    private void append(byte[] input, int from, int to) {
        unfinished.write(input, from, Math.min(to - from, MAX_BYTES - unfinished.size()));
    }

    private void finishLine() {
        lines.put(++lastNumber, new Line(unfinished.toByteArray()));
        unfinished = new ByteArrayOutputStream();
    }
}
