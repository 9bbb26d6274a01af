package dev.codemode.console;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.RunFilter;
import dev.codemode.runtime.RunRequest;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A request's parameters, from its path, its query and its body alike. A number or a flag may come as text. */
record Input(ObjectNode values) {

    static Input of(Map<String, String> fields) {
        ObjectNode values = Json.object();
        fields.forEach(values::put);
        return new Input(values);
    }

    /** A body that is empty counts as an empty object. */
    static ObjectNode objectIn(byte[] body) {
        String text = Text.decode(body).replaceFirst("^\uFEFF", "");
        try {
            if ((text.isBlank() ? Json.object() : Json.parse(text)) instanceof ObjectNode object) {
                return object;
            }
            throw new IllegalArgumentException("the body must be a JSON object");
        } catch (JacksonException e) {
            throw new IllegalArgumentException("the body is not JSON: " + Json.describe(e), e);
        }
    }

    /** Ignoring a misspelt dry_run would send writes that were not meant to be sent. */
    Input allowOnly(List<String> known) {
        for (String name : values.propertyNames()) {
            if (!known.contains(name)) {
                throw new IllegalArgumentException("there is no parameter %s here; %s"
                        .formatted(
                                Text.start(name, 60),
                                known.isEmpty() ? "it takes none" : "there are " + String.join(", ", known)));
            }
        }
        return this;
    }

    Optional<JsonNode> value(String name) {
        return values.optional(name);
    }

    Optional<String> text(String name) {
        return value(name).filter(value -> !value.isNull()).map(value -> {
            if (!value.isValueNode()) {
                throw new IllegalArgumentException(name + " must not be an object or an array");
            }
            return value.asString();
        });
    }

    /** A form sends the fields that were left empty too. */
    Optional<String> given(String name) {
        return text(name).map(String::strip).filter(text -> !text.isEmpty());
    }

    String textOrEmpty(String name) {
        return given(name).orElse("");
    }

    String required(String name) {
        return text(name).orElseThrow(() -> new IllegalArgumentException(name + " is missing"));
    }

    Optional<Integer> integer(String name) {
        return text(name).map(digits -> {
            if (!digits.matches("\\d{1,10}") || Long.parseLong(digits) > Integer.MAX_VALUE) {
                throw new IllegalArgumentException(name + " must be a whole number from 0 to " + Integer.MAX_VALUE);
            }
            return Integer.valueOf(digits);
        });
    }

    /** An array, or in a query a text with commas. */
    List<String> list(String name) {
        JsonNode value = values.path(name);
        return value.isArray()
                ? value.valueStream().map(item -> item.asString("")).toList()
                : text(name).stream()
                        .flatMap(text -> Stream.of(text.split(",", -1)))
                        .filter(item -> !item.isEmpty())
                        .toList();
    }

    /** A day counts from its start, and one without an offset is in UTC. */
    Optional<Instant> time(String name) {
        return given(name).map(text -> {
            try {
                return text.matches(".*T.*[Z+-].*")
                        ? OffsetDateTime.parse(text).toInstant()
                        : LocalDateTime.parse(text.contains("T") ? text : text + "T00:00")
                                .toInstant(ZoneOffset.UTC);
            } catch (DateTimeParseException e) {
                throw new IllegalArgumentException(name + " must be like 2027-01-05 or 2027-01-05T09:00:00Z", e);
            }
        });
    }

    boolean flag(String name) {
        String text = text(name).orElse("false");
        if (!text.matches("true|false")) {
            throw new IllegalArgumentException(name + " must be true or false");
        }
        return text.equals("true");
    }

    int limit() {
        int limit = integer("limit").orElse(20);
        if (limit < 1) {
            throw new IllegalArgumentException("the limit must be at least 1");
        }
        return limit;
    }

    RunFilter runFilter() {
        RunFilter filter = RunFilter.ALL
                .withState(flag("waiting") ? "waiting" : textOrEmpty("state"))
                .withTool(textOrEmpty("tool"))
                .withUser(textOrEmpty("user"))
                .withSnippet(textOrEmpty("snippet"))
                .withWords(textOrEmpty("query"))
                .withBefore(textOrEmpty("before"));
        RunFilter since = time("since").map(filter::withSince).orElse(filter);
        return time("until").map(since::withUntil).orElse(since);
    }

    /** An address with these of its parameters, as far as they were given, and the further ones. */
    String address(String path, List<String> kept, Map<String, String> further) {
        Map<String, String> fields = new LinkedHashMap<>();
        kept.forEach(name -> given(name).ifPresent(value -> fields.put(name, value)));
        fields.putAll(further);
        return path
                + fields.entrySet().stream()
                        .map(field -> field.getKey() + "=" + Show.encoded(field.getValue()))
                        .collect(joining("&", fields.isEmpty() ? "" : "?", ""));
    }

    /** The request with what these parameters say about running it. */
    RunRequest applyTo(RunRequest plain) {
        RunRequest request = plain.withSession(text("session").orElse("api"))
                .withDryRun(flag("dry_run"))
                .withHandle(text("handle").orElse(""))
                .withTrace(text("traceparent").orElse(""), text("tracestate").orElse(""));
        return integer("timeout_ms").map(request::withTimeoutMs).orElse(request);
    }
}
