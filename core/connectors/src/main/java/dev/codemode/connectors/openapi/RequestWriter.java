package dev.codemode.connectors.openapi;

import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.openapi.BodyFormat.Kind;
import dev.codemode.connectors.openapi.SecurityScheme.Credential;
import dev.codemode.connectors.openapi.internal.syntax.Pair;
import dev.codemode.connectors.openapi.internal.syntax.PathTemplate;
import dev.codemode.connectors.openapi.internal.syntax.Place;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Makes one call into a request. Throws {@link IllegalArgumentException} for a value that cannot go where it is meant to. */
final class RequestWriter {
    private static final String CONTENT_TYPE = "Content-Type";

    private final Operation operation;
    private final Presets presets;
    private final JsonNode arguments;
    private final List<String> query = new ArrayList<>();
    private final List<String> cookies = new ArrayList<>();
    private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private RequestWriter(Operation operation, Presets presets, JsonNode arguments) {
        this.operation = operation;
        this.presets = presets;
        this.arguments = arguments;
    }

    static Request write(Operation operation, Presets presets, JsonNode arguments, HttpOptions options) {
        return new RequestWriter(operation, presets, arguments).write(options);
    }

    private Request write(HttpOptions options) {
        if (!isConfigured("Accept")) {
            headers.put("Accept", operation.accept());
        }
        operation.parameters().forEach(parameter -> valueOf(parameter).ifPresent(value -> add(parameter, value)));
        options.headers().forEach((name, value) -> addHeader(name, name, value));
        options.query().forEach(pair -> query.add(pair.toString()));
        query.addAll(
                0,
                operation.template().filledQuery(this::segment).stream()
                        .filter(this::isUnset)
                        .toList());
        boolean hasBody = !operation.body().formats().isEmpty() && arguments.has(RequestBody.KEY);
        byte[] body = hasBody ? body(arguments.path(RequestBody.KEY)) : new byte[0];
        if (!hasBody && !isConfigured(CONTENT_TYPE)) {
            operation.contentType().ifPresent(type -> headers.putIfAbsent(CONTENT_TYPE, type));
        }
        URI base = operation.target().endpoint().url();
        if (operation.target().isTrusted()) {
            query.addAll(presets.query());
            operation.security().credentials().forEach(this::add);
        }
        if (base.getRawQuery() != null) {
            Stream.of(base.getRawQuery().split("&", -1)).filter(this::isUnset).forEach(query::add);
        }
        if (!cookies.isEmpty()) {
            headers.put("Cookie", String.join("; ", cookies));
        }
        String address = Urls.shown(base).replaceFirst("/$", "")
                + operation.template().filledPath(this::segment)
                + (query.isEmpty() ? "" : "?" + String.join("&", query));
        return new Request(operation.method(), URI.create(address), headers, body);
    }

    private void add(Parameter parameter, JsonNode value) {
        switch (parameter.place()) {
            case QUERY, COOKIE -> {
                for (Pair pair : parameter.style().encodedPairs(parameter.name(), value)) {
                    // The members of an object can have any names.
                    presets.requireUnset(parameter.place(), Pair.decode(pair.name()));
                    (parameter.place() == Place.QUERY ? query : cookies).add(pair.toString());
                }
            }
            case HEADER ->
                addHeader(parameter.key(), parameter.name(), parameter.style().header(value));
            case PATH -> {}
        }
    }

    private void add(Credential credential) {
        switch (credential.place()) {
            case QUERY -> query.add(Urls.encode(credential.field()) + "=" + Urls.encode(credential.value()));
            case COOKIE -> addHeader("its credential", "Cookie", credential.field() + "=" + credential.value());
            case HEADER, PATH -> addHeader("its credential", credential.field(), credential.value());
        }
    }

    private void addHeader(String subject, String name, String value) {
        if (!value.chars().allMatch(unit -> (unit >= ' ' && unit <= '~') || unit == '\t')) {
            throw new IllegalArgumentException(
                    subject + " is sent as a header, and so must be printable ASCII on one line");
        }
        if (name.equalsIgnoreCase("Cookie")) {
            cookies.add(value);
        } else {
            headers.put(name, value);
        }
    }

    /** The type of a form says how it was written, so no other takes its place unless a script asks for that. */
    private byte[] body(JsonNode value) {
        SchemaView schema = operation.arguments().member(RequestBody.KEY);
        Optional<String> asked = Optional.ofNullable(headers.get(CONTENT_TYPE));
        BodyFormat format = asked.isPresent()
                ? operation.body().formatFor(value, asked.get())
                : operation.body().formatFor(value, schema);
        Payload payload = format.write(value, schema);
        if (asked.isPresent() || format.kind() == Kind.FORM || format.kind() == Kind.MULTIPART) {
            headers.put(CONTENT_TYPE, payload.contentType());
        } else if (!isConfigured(CONTENT_TYPE)) {
            headers.put(
                    CONTENT_TYPE,
                    operation
                            .contentType()
                            .filter(type -> Kind.of(type) == format.kind()
                                    && operation.body().formats().size() == 1)
                            .orElse(payload.contentType()));
        }
        return payload.bytes();
    }

    private String segment(String placeholder) {
        return operation.parameters().stream()
                .filter(parameter -> parameter.place() == Place.PATH
                        && PathTemplate.bare(parameter.name()).equals(placeholder))
                .flatMap(parameter ->
                        valueOf(parameter).map(value -> parameter.style().segment(parameter.name(), value)).stream())
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException(placeholder + " is part of the path, and so must be given"));
    }

    private Optional<JsonNode> valueOf(Parameter parameter) {
        return parameter
                .valueIn(arguments)
                .map(value -> Blob.inBase64(
                        parameter.key(), value, operation.arguments().member(parameter.key())));
    }

    /** For a pair that the document has in an address, which gives way to an argument and to the configuration. */
    private boolean isUnset(String pair) {
        String name = Pair.parse(pair).name();
        return !presets.has(Place.QUERY, name)
                && query.stream().noneMatch(own -> Pair.parse(own).name().equals(name));
    }

    private boolean isConfigured(String header) {
        return operation.target().isTrusted() && presets.has(Place.HEADER, header);
    }
}
