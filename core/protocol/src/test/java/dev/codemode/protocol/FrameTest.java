package dev.codemode.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class FrameTest {
    @Test
    void textIsReadAsUtf8() throws IOException {
        assertThat(read("{\"é😀\":\"€😀\\ud800\"}".getBytes(UTF_8))).isEqualTo(message("é😀", "€😀\ud800"));
    }

    @Test
    void aByteThatIsNoUtf8CostsOneCharacterAndNotTheMessage() throws IOException {
        assertThat(read("{\"text\":\"café au lait\"}".getBytes(ISO_8859_1)))
                .isEqualTo(message("text", "caf\ufffd au lait"));
    }

    @Test
    void aBlankLineHoldsNothing() throws IOException {
        assertThat(read(" \r\n".getBytes(UTF_8))).isEqualTo(new Frame.Messages(List.of(), false));
    }

    private static Frame read(byte[] line) throws IOException {
        return Frame.read(new ByteArrayInputStream(line), 1000);
    }

    private static Frame message(String key, String value) {
        return new Frame.Messages(List.of(Json.object().put(key, value)), false);
    }
}
