package dev.codemode.connectors.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Urls;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * One operation, and how a call of it becomes a request.
 *
 * @param bodyType the media type to send {@code body} as, or empty if it takes none
 */
record Operation(Tool tool, String method, String path, List<Parameter> parameters, String bodyType) {
    static final String BODY = "body";
    static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]+)}");

    private static final Pattern PATH_PART = Pattern.compile(PLACEHOLDER.pattern() + "|[^\\w/.~:@!$&'()*+,;=%-]");
    private static final Pattern DELIMITER = Pattern.compile("(?m)^--([\\w'()+,./:=? -]+)$");

    static boolean isMultipart(String mediaType) {
        return mediaType.startsWith("multipart/");
    }

    static boolean isJson(String mediaType) {
        return mediaType.matches("(?i)[^;]*[/+]json\\s*(;.*)?|\\*/\\*");
    }

    /**
     * Throws {@link IllegalArgumentException} for a value that cannot go where it is meant to.
     *
     * @param fixedQuery the configured parameters, which a script's cannot replace
     */
    Request request(URI base, Map<String, String> fixedQuery, JsonNode arguments) {
        List<String> query = new ArrayList<>();
        List<String> cookies = new ArrayList<>();
        Map<String, String> headers = new HashMap<>(Map.of("Accept", "application/json, */*;q=0.8"));
        for (Parameter parameter : parameters) {
            JsonNode value = arguments.path(parameter.key());
            if (!value.isMissingNode() && !value.isNull()) {
                switch (parameter.place()) {
                    case "query" -> query.addAll(parameter.pairs(value));
                    case "cookie" -> cookies.addAll(parameter.pairs(value));
                    case "header" -> headers.put(parameter.name(), parameter.header(value));
                    default -> {}
                }
            }
        }
        fixedQuery.forEach((name, value) -> {
            query.removeIf(pair -> pair.startsWith(Urls.encode(name) + "="));
            query.add(Urls.encode(name) + "=" + Urls.encode(value));
        });
        if (base.getRawQuery() != null) {
            query.add(base.getRawQuery());
        }
        if (!cookies.isEmpty()) {
            headers.put("Cookie", String.join("; ", cookies));
        }
        String body = bodyType.isEmpty() || !arguments.has(BODY) ? "" : body(arguments.path(BODY), headers);
        String address = Urls.shown(base).replaceFirst("/$", "")
                + filledPath(arguments)
                + (query.isEmpty() ? "" : "?" + String.join("&", query));
        return new Request(method, URI.create(address), headers, body.getBytes(UTF_8));
    }

    /** Encoding leaves a dot as it is, so a value could still lead to another operation's path. */
    private String filledPath(JsonNode arguments) {
        StringJoiner filled = new StringJoiner("/");
        for (String template : path.replaceFirst("#.*", "").split("/", -1)) {
            String segment = PATH_PART
                    .matcher(template)
                    .replaceAll(part -> Matcher.quoteReplacement(
                            part.group(1) == null ? Urls.encode(part.group()) : valueOf(part.group(1), arguments)));
            if (template.contains("{") && segment.matches("\\.{0,2}")) {
                throw new IllegalArgumentException(template + " is part of the path, and so cannot be empty, . or ..");
            }
            filled.add(segment);
        }
        return filled.toString();
    }

    private String valueOf(String name, JsonNode arguments) {
        return parameters.stream()
                .filter(parameter -> parameter.place().equals("path")
                        && parameter.name().equals(name)
                        && arguments.hasNonNull(parameter.key()))
                .map(parameter -> parameter.segment(arguments.path(parameter.key())))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(name + " is part of the path, and so must be given"));
    }

    private String body(JsonNode value, Map<String, String> headers) {
        if (isMultipart(bodyType)) {
            if (value.isString()) {
                headers.put("Content-Type", multipartType(boundaryIn(value.stringValue())));
                return value.stringValue();
            }
            String boundary = UUID.randomUUID().toString();
            headers.put("Content-Type", multipartType(boundary));
            return value.propertyStream()
                    .flatMap(field -> parts(field.getKey(), field.getValue()))
                    .map(part -> "--" + boundary + "\r\n" + part + "\r\n")
                    .collect(joining("", "", "--" + boundary + "--\r\n"));
        }
        headers.put(
                "Content-Type",
                bodyType.contains("*") ? isJson(bodyType) ? "application/json" : "application/octet-stream" : bodyType);
        if (bodyType.startsWith("application/x-www-form-urlencoded")) {
            return value.propertyStream()
                    .filter(field -> !field.getValue().isNull())
                    .flatMap(
                            field -> Parameter.field(field.getKey(), field.getValue()).pairs(field.getValue()).stream())
                    .collect(joining("&"));
        }
        return isJson(bodyType) ? Json.write(value) : Parameter.textOf(value);
    }

    private String multipartType(String boundary) {
        return bodyType.replace("multipart/*", "multipart/form-data").replaceFirst("(?i)\\s*;\\s*boundary=[^;]*", "")
                + "; boundary=" + (boundary.matches("[\\w.-]+") ? boundary : "\"" + boundary + "\"");
    }

    /** A script that writes the parts itself has no way to set the header that names their boundary. */
    private static String boundaryIn(String parts) {
        Matcher delimiter = DELIMITER.matcher(parts);
        if (!delimiter.find()) {
            throw new IllegalArgumentException(BODY + " is multipart, so each part must follow a line like --boundary");
        }
        return delimiter.group(1).stripTrailing();
    }

    private Stream<String> parts(String name, JsonNode value) {
        if (value.isArray()) {
            return value.valueStream().flatMap(element -> parts(name, element));
        }
        if (value.isNull()) {
            return Stream.empty();
        }
        String quoted = "\"" + name.replace("\"", "%22").replace("\r", "%0D").replace("\n", "%0A") + "\"";
        return Stream.of("Content-Disposition: form-data; name=" + quoted + (isFile(name) ? "; filename=" + quoted : "")
                + (value.isObject() ? "\r\nContent-Type: application/json" : "") + "\r\n\r\n"
                + Parameter.textOf(value));
    }

    /** Whether the body's field is a file, or a list of them. Servers know such a part by its having a file name. */
    private boolean isFile(String field) {
        JsonNode body = follow(tool.inputSchema().at("/properties/" + BODY));
        JsonNode schema = follow(body.path("properties").path(field));
        return Stream.of(schema, follow(schema.path("items")))
                .anyMatch(part -> Json.text(part.path("format")).equals("binary") || part.has("contentMediaType"));
    }

    private JsonNode follow(JsonNode schema) {
        return Schemas.follow(tool.inputSchema(), schema);
    }
}
