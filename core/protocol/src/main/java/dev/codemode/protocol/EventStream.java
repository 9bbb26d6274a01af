package dev.codemode.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/** Reads server-sent events. */
public final class EventStream {
    public static final String MEDIA_TYPE = "text/event-stream";

    private static final byte[] DATA = "data:".getBytes(UTF_8);
    private static final byte[] BYTE_ORDER_MARK = "\uFEFF".getBytes(UTF_8);
    private static final int MAX_FIELD_BYTES = 4096;

    /** Data past the limit is still on its way, and has to be read before the next event is asked for. */
    public record Event(String type, InputStream data) {}

    private final LineSplitter lines;
    private final int maxBytes;
    private boolean isFirstLine = true;
    private String lastId = "";
    private Optional<Duration> retry = Optional.empty();

    public EventStream(InputStream input, int maxBytes) {
        this.lines = new LineSplitter(input, /* returnEndsLine= */ true);
        this.maxBytes = maxBytes;
    }

    /** The next event that has data, or nothing at the end. An event that the end cuts short does not count. */
    public Optional<Event> next() throws IOException {
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        String type = "message";
        String id = lastId;
        while (lines.nextLine()) {
            byte[] start = isFirstLine ? startOfFirstLine() : lines.readNBytes(DATA.length);
            if (Arrays.equals(start, DATA)) {
                data.write(lines.readNBytes(maxBytes + 1 - data.size()));
                if (data.size() > maxBytes) {
                    return Optional.of(new Event(
                            type, new SequenceInputStream(new ByteArrayInputStream(data.toByteArray()), lines)));
                }
                continue;
            }
            String line =
                    (new String(start, ISO_8859_1) + new String(lines.readNBytes(MAX_FIELD_BYTES), ISO_8859_1)).strip();
            String value = line.substring(line.indexOf(':') + 1).strip();
            if (start.length == 1 && start[0] == '\n') {
                lastId = id;
                if (data.size() > 0) {
                    return Optional.of(new Event(type, new ByteArrayInputStream(data.toByteArray())));
                }
                type = "message";
            } else if (line.startsWith("event:") && !value.isEmpty()) {
                type = value;
            } else if (line.startsWith("id:")) {
                id = value;
            } else if (line.startsWith("retry:") && value.matches("\\d{1,9}")) {
                retry = Optional.of(Duration.ofMillis(Long.parseLong(value)));
            }
        }
        return Optional.empty();
    }

    /** Where the stream can be taken up again, or empty. */
    public String lastId() {
        return lastId;
    }

    /** How long the server asks to be left alone before that. */
    public Optional<Duration> retry() {
        return retry;
    }

    /** A stream may begin with a byte order mark. */
    private byte[] startOfFirstLine() throws IOException {
        isFirstLine = false;
        byte[] start = lines.readNBytes(BYTE_ORDER_MARK.length);
        if (Arrays.equals(start, BYTE_ORDER_MARK)) {
            return lines.readNBytes(DATA.length);
        }
        return new SequenceInputStream(new ByteArrayInputStream(start), lines).readNBytes(DATA.length);
    }
}
