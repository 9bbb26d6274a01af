package dev.codemode.connectors.openapi;

import static java.nio.charset.StandardCharsets.UTF_16;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.ToolResult;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.openapi.internal.syntax.MediaTypes;
import dev.codemode.connectors.openapi.internal.syntax.Pair;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Makes an answer into a tool's result. Beside what MCP has, that holds the {@code status}, the {@code headers}, and
 * the arguments for the {@code next} page, which a script gets through {@code .raw}.
 */
record Results(Operation operation, Response response, Bounds bounds) {
    private static final Pattern FILENAME =
            Pattern.compile("(?i);\\s*filename\\s*=\\s*(?:\"((?:\\\\.|[^\"\\\\])*+)\"|([^\\s;]++))");
    private static final Pattern ENCODED_FILENAME =
            Pattern.compile("(?i);\\s*filename\\*\\s*=\\s*utf-8'[^']*'([^\\s;]++)");

    /** Throws {@link SourceException} for an answer that another try may not get. */
    ToolResult read(boolean wantsBlob, Optional<JsonNode> next) {
        boolean reads = operation.tool().traits().readOnly();
        int status = response.status();
        // This is how many APIs say that a write is done, and where its outcome is.
        if (!reads && status >= 301 && status <= 303) {
            return withHeaders(ToolResult.of(Json.object()
                    .put("status", status)
                    .put("location", response.header("Location").orElse(""))));
        }
        if (response.isSuccess()) {
            ToolResult result = withHeaders(valueOf(response.bytes(bounds), wantsBlob));
            next.ifPresent(arguments -> result.raw().asObject().set("next", arguments));
            return result;
        }
        String body = new String(response.bytes(bounds), MediaTypes.charset(contentType()));
        String message = describe(body);
        ObjectNode data = Json.object().put("status", status).set("body", Json.parseOrString(body));
        response.retryAfter().ifPresent(pause -> data.put("retryAfterMs", pause.toMillis()));
        ToolResult error = withHeaders(ToolResult.error(message, data));
        // A proxy says these when the server behind it may have done the work.
        boolean mayBeDone = status == 502 || status == 504;
        if (mayBeDone && !reads) {
            throw SourceException.passing(Kind.LOST, message).withData(data).withRetryAfter(response.retryAfter());
        }
        if (mayBeDone || status == 429 || status == 503) {
            throw SourceException.passing(Kind.REFUSED, message)
                    .withData(data)
                    .withRetryAfter(response.retryAfter())
                    .withResult(error);
        }
        return error;
    }

    private String describe(String body) {
        String message = response.describe(body);
        String lacking = operation.security().lacking();
        return switch (response.status()) {
            case 304 -> message + ": not modified";
            case 401, 403 -> lacking.isEmpty() ? message : message + ". The server's entry needs " + lacking;
            default -> message;
        };
    }

    private ToolResult withHeaders(ToolResult result) {
        ObjectNode headers =
                result.raw().asObject().put("status", response.status()).putObject("headers");
        // A session's cookie is as good as the credential that it was given for.
        response.headers()
                .forEach((name, value) -> headers.put(name, name.equals("set-cookie") ? "[redacted]" : value));
        return result;
    }

    private ToolResult valueOf(byte[] bytes, boolean wantsBlob) {
        String type = response.mediaType();
        Optional<String> text = wantsBlob || !(type.isEmpty() || MediaTypes.isText(type))
                ? Optional.empty()
                : decode(bytes).filter(decoded -> !type.isEmpty() || decoded.indexOf('\0') < 0);
        if (text.isEmpty()) {
            return ToolResult.of(new Blob(bytes, type.isEmpty() ? MediaTypes.BYTES : type, filename()).toJson());
        }
        if (text.get().isEmpty()) {
            return new ToolResult(Json.object().set("content", Json.array()));
        }
        if (!MediaTypes.isJson(type)) {
            return ToolResult.ofText(text.get());
        }
        String json = text.get().startsWith("\uFEFF") ? text.get().substring(1) : text.get();
        JsonNode scalars = Json.isContainer(json) ? Json.array() : Json.parseOrString("[" + json + "]");
        return scalars.size() == 1
                ? new ToolResult(Json.object().set("structuredContent", scalars.path(0)))
                : ToolResult.ofText(json);
    }

    /** Nothing if the bytes are not the text that they are said to be, so that none of them is lost. */
    private Optional<String> decode(byte[] bytes) {
        boolean isUtf16 = bytes.length > 1
                && (bytes[0] & bytes[1] & 0xfe) == 0xfe
                && !contentType().contains("charset");
        try {
            return Optional.of((isUtf16 ? UTF_16 : MediaTypes.charset(contentType()))
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString());
        } catch (CharacterCodingException _) {
            return Optional.empty();
        }
    }

    private String filename() {
        String disposition = response.header("Content-Disposition").orElse("");
        Matcher encoded = ENCODED_FILENAME.matcher(disposition);
        if (encoded.find()) {
            return Pair.decode(encoded.group(1).replace("+", "%2B"));
        }
        Matcher plain = FILENAME.matcher(disposition);
        return !plain.find()
                ? ""
                : plain.group(1) == null ? plain.group(2) : plain.group(1).replaceAll("\\\\(.)", "$1");
    }

    private String contentType() {
        return response.header("Content-Type").orElse("");
    }
}
