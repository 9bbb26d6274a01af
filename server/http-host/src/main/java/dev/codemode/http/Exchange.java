package dev.codemode.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.EventStream;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.jetty.http.HttpCookie;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import tools.jackson.databind.JsonNode;

/** One request and its answer. */
public final class Exchange {
    private static final int MAX_FIELDS = 1000;

    private final Request request;
    private final Response response;
    private final int maxBytes;
    private final List<Runnable> atEnd = new ArrayList<>();
    private boolean streaming;
    private volatile boolean standing;

    Exchange(Request request, Response response, int maxBytes) {
        this.request = request;
        this.response = response;
        this.maxBytes = maxBytes;
    }

    public String method() {
        return request.getMethod();
    }

    /** With its escapes decoded. */
    public String path() {
        return request.getHttpURI().getDecodedPath();
    }

    /** The path and the query, as they were sent. */
    public String target() {
        return request.getHttpURI().getPathQuery();
    }

    public Map<String, String> query() {
        return fields(Objects.requireNonNullElse(request.getHttpURI().getQuery(), ""));
    }

    public Map<String, String> form() throws IOException {
        requireType("application/x-www-form-urlencoded");
        return fields(new String(body(), UTF_8));
    }

    public Optional<String> cookie(String name) {
        return Request.getCookies(request).stream()
                .filter(cookie -> cookie.getName().equals(name))
                .map(HttpCookie::getValue)
                .findFirst();
    }

    public Optional<String> header(String name) {
        return Optional.ofNullable(request.getHeaders().get(name));
    }

    public boolean accepts(String mediaType) {
        return header("Accept").orElse("").contains(mediaType);
    }

    /** A page elsewhere cannot send JSON here without asking first, so this also keeps such pages out. */
    public void requireType(String mediaType) {
        if (!header("Content-Type").orElse("").toLowerCase(Locale.ROOT).startsWith(mediaType)) {
            throw new HttpProblem(415, "The Content-Type must be " + mediaType);
        }
    }

    public byte[] body() throws IOException {
        byte[] body = request.getLength() > maxBytes
                ? null
                : Content.Source.asInputStream(request).readNBytes(maxBytes + 1);
        if (body == null || body.length > maxBytes) {
            throw new HttpProblem(413, "The request is over " + maxBytes + " bytes (http.requestBytes)");
        }
        return body;
    }

    public void setHeader(String name, String value) {
        response.getHeaders().put(name, value);
    }

    public void send(int status) {
        response.setStatus(status);
    }

    public void send(int status, JsonNode json) throws IOException {
        send(status, "application/json", Json.write(json));
    }

    public void send(int status, String mediaType, String text) throws IOException {
        response.setStatus(status);
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, mediaType);
        Content.Sink.write(response, true, ByteBuffer.wrap(text.getBytes(UTF_8)));
    }

    /**
     * Makes the answer a stream of events, if it is not yet one. With no message, only shows that it is still alive.
     */
    public void sendEvent(Optional<JsonNode> message) throws IOException {
        if (!streaming) {
            streaming = true;
            setHeader("Content-Type", EventStream.MEDIA_TYPE);
            setHeader("X-Accel-Buffering", "no");
        }
        String event =
                message.map(json -> "event: message\ndata: " + Json.write(json)).orElse(":") + "\n\n";
        Content.Sink.write(response, false, ByteBuffer.wrap(event.getBytes(UTF_8)));
    }

    public boolean isStreaming() {
        return streaming;
    }

    /** Says that the request only listens, and would never end by itself, so that a stop does not wait for it. */
    public void markStanding() {
        standing = true;
    }

    boolean isStanding() {
        return standing;
    }

    /** The address of this machine's that the request came to. */
    String localAddress() {
        return Request.getLocalAddr(request);
    }

    void atEnd(Runnable action) {
        atEnd.add(action);
    }

    void end() {
        atEnd.forEach(Runnable::run);
    }

    private static Map<String, String> fields(String encoded) {
        Map<String, String> fields = new LinkedHashMap<>();
        try {
            for (String field : encoded.split("&", MAX_FIELDS)) {
                String[] parts = field.split("=", 2);
                if (!field.isEmpty()) {
                    fields.put(
                            URLDecoder.decode(parts[0], UTF_8),
                            parts.length < 2 ? "" : URLDecoder.decode(parts[1], UTF_8));
                }
            }
        } catch (IllegalArgumentException _) {
            throw new HttpProblem(400, "A parameter has a broken percent-encoding");
        }
        return fields;
    }
}
