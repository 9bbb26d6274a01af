package dev.codemode.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventStreamTest {
    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r"})
    void aLineMayEndInAnyOfThreeWays(String ending) throws IOException {
        String text = "id: 7\nevent: note\ndata:a\ndata:b\n\ndata:c\n\n".replace("\n", ending);
        for (InputStream input : List.of(inPieces(text), inPieces(text.split("(?s)(?<=.)")))) {
            EventStream events = new EventStream(input, 100);
            assertThat(next(events)).isEqualTo("note a\nb\n");
            assertThat(next(events)).isEqualTo("message c\n");
            assertThat(events.next()).isEmpty();
            assertThat(events.lastId()).isEqualTo("7");
        }
    }

    @Test
    void anEventDoesNotWaitForWhatFollowsItsLastReturn() throws IOException {
        InputStream later = inPieces("\n");
        assertThat(next(new EventStream(new SequenceInputStream(inPieces("data:a\r\r"), later), 100)))
                .isEqualTo("message a\n");
        assertThat(later).hasBinaryContent(new byte[] {'\n'});
    }

    private static String next(EventStream events) throws IOException {
        EventStream.Event event = events.next().orElseThrow();
        return event.type() + " " + new String(event.data().readAllBytes(), UTF_8);
    }

    private static InputStream inPieces(String... pieces) {
        return new SequenceInputStream(Collections.enumeration(Stream.of(pieces)
                .map(piece -> new ByteArrayInputStream(piece.getBytes(UTF_8)))
                .toList()));
    }
}
