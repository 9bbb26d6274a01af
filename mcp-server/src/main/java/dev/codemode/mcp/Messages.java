package dev.codemode.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** A client's messages, one to a line. */
final class Messages {
    /** Above the largest code and argument together, so that those are refused by the limits that name them. */
    static final int MAX_BYTES = 128_000_000;

    static final JsonMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(MAX_BYTES)
                            .maxNestingDepth(1100)
                            .build())
                    .streamWriteConstraints(StreamWriteConstraints.builder()
                            .maxNestingDepth(1100)
                            .build())
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .addMixIn(McpSchema.ElicitRequest.class, WithoutTypeId.class)
            .build();

    /** The SDK declares {@code mode} both as a type id and as a property, which this version of Jackson refuses. */
    @JsonTypeInfo(use = JsonTypeInfo.Id.NONE)
    private interface WithoutTypeId {}

    private final InputStream input;

    Messages(InputStream input) {
        this.input = new BufferedInputStream(input);
    }

    /** The next line, or nothing at the end. What is past the limit is dropped, which leaves the line unreadable. */
    Optional<String> nextLine() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        int next;
        while ((next = input.read()) >= 0 && next != '\n') {
            if (line.size() < MAX_BYTES) {
                line.write(next);
            }
        }
        return next < 0 && line.size() == 0 ? Optional.empty() : Optional.of(line.toString(UTF_8));
    }
}
