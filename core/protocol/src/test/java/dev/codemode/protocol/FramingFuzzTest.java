package dev.codemode.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.testing.Fuzzer;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** However the bytes are cut up on their way, the readers give what a plain reading of the whole text does. */
class FramingFuzzTest {
    private static final int MAX_BYTES = 300;

    @Test
    void eachLineIsOneFrame() throws InterruptedException {
        Fuzzer fuzzer = new Fuzzer(
                List.of(
                        "{\"jsonrpc\":\"2.0\",\"id\":1,\"result\":{\"a\":[1,\"é\"]}}\n{\"method\":\"ping\",\"id\":\"x\"}\r\n",
                        "[{\"id\":2,\"error\":{\"code\":-1}},{\"method\":\"m\"}]\n\nready\n"),
                "\"id\":",
                "{\"a\":",
                "9");
        fuzzer.run(500, text -> {
            byte[] bytes = text.getBytes(UTF_8);
            LineSplitter lines = new LineSplitter(inParts(bytes, fuzzer.random()));
            for (String line : new String(bytes, ISO_8859_1).split("(?<=\n)", -1)) {
                if (!line.isEmpty()) {
                    assertThat(lines.nextLine()).isTrue();
                    Frame frame = Frame.read(lines, MAX_BYTES);
                    assertThat(frame)
                            .isEqualTo(Frame.read(new ByteArrayInputStream(line.getBytes(ISO_8859_1)), MAX_BYTES));
                    assertThat(frame instanceof Frame.TooLarge).isEqualTo(line.length() > MAX_BYTES);
                }
            }
            assertThat(lines.nextLine()).isFalse();
        });
    }

    @Test
    void eventsAreThoseOfTheStandardsOwnRules() throws InterruptedException {
        Fuzzer fuzzer = new Fuzzer(
                List.of(
                        "event: message\nid: 7\ndata: {\"a\":\ndata: 1}\n\n: alive\n\nretry: 500\ndata:x\r\n\r\n",
                        "\uFEFFdata: one\r\revent: endpoint\rdata: /post\r\r"),
                "data:",
                "data",
                "event:",
                "id:",
                "retry:",
                "\n\n");
        fuzzer.run(500, text -> {
            byte[] bytes = text.getBytes(UTF_8);
            EventStream stream = new EventStream(inParts(bytes, fuzzer.random()), 1_000_000);
            List<String> data = new ArrayList<>();
            for (Optional<EventStream.Event> event = stream.next(); event.isPresent(); event = stream.next()) {
                data.add(withoutSpace(new String(event.get().data().readAllBytes(), UTF_8)));
            }
            data.removeIf(String::isEmpty);
            assertThat(data).isEqualTo(dataIn(new String(bytes, UTF_8)));
        });
    }

    /** White space aside, since it means nothing between the tokens of JSON. */
    private static List<String> dataIn(String text) {
        List<String> events = new ArrayList<>();
        StringBuilder data = new StringBuilder();
        List<String> lines = List.of(text.replaceFirst("^\uFEFF", "").split("\r\n|\r|\n", -1));
        for (String line : lines.subList(0, lines.size() - 1)) {
            if (line.startsWith("data:")) {
                data.append(line.substring("data:".length()));
            } else if (line.isEmpty()) {
                events.add(withoutSpace(data.toString()));
                data.setLength(0);
            }
        }
        events.removeIf(String::isEmpty);
        return events;
    }

    private static String withoutSpace(String text) {
        return text.replaceAll("\\s", "");
    }

    private static InputStream inParts(byte[] bytes, Random random) {
        return new ByteArrayInputStream(bytes) {
            @Override
            public synchronized int read(byte[] target, int offset, int length) {
                return super.read(target, offset, Math.min(length, 1 + random.nextInt(1 + bytes.length / 10)));
            }
        };
    }
}
