package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.settings.MaskKind;
import dev.codemode.store.Database;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Shows the model a token such as {@code [EMAIL_3]} in place of personal data, and turns it back for tools. */
public final class Masks {
    private static final Pattern TOKEN = Pattern.compile("\\[(EMAIL|CARD|PHONE)_(\\d{1,15})]");

    /** A token's use is noted no more often than this, since that is a write. */
    private static final Duration USE_INTERVAL = Duration.ofHours(1);

    private static final int LOOKED_UP_TOGETHER = 50;

    private record Mask(long id, String kind, String json, long usedAt) {}

    private final Database database;
    private final List<MaskKind> kinds;
    private final String owner;
    private final InstantSource clock;

    /** A token means something only to the user who was given it. */
    public Masks(Database database, List<MaskKind> kinds, String owner, InstantSource clock) {
        this.owner = owner;
        this.database = database;
        this.kinds = kinds;
        this.clock = clock;
    }

    /** Forgets everybody's data whose token has not been shown or used for this long. */
    public static void sweep(Database database, Duration age, InstantSource clock) {
        database.send(sql -> sql.queue(
                "delete from masks where used_at < ?",
                clock.millis() - age.plus(USE_INTERVAL).toMillis()));
    }

    JsonNode hide(JsonNode value) {
        JsonNode hidden = value;
        for (MaskKind kind : kinds) {
            hidden = hide(hidden, kind);
        }
        return hidden;
    }

    public JsonNode reveal(JsonNode value) {
        if (kinds.isEmpty()) {
            return value;
        }
        Set<Long> ids = new TreeSet<>();
        var _ = JsonTrees.mapScalars(value, scalar -> {
            TOKEN.matcher(Json.text(scalar)).results().forEach(token -> ids.add(Long.parseLong(token.group(2))));
            return scalar;
        });
        Map<String, JsonNode> byToken = new HashMap<>();
        find("id", ids)
                .forEach(mask -> byToken.put("[%s_%d]".formatted(mask.kind(), mask.id()), Json.parse(mask.json())));
        return byToken.isEmpty() ? value : JsonTrees.mapScalars(value, scalar -> reveal(scalar, byToken));
    }

    /** The value is searched twice, so that the database is asked once, and is not held meanwhile. */
    private JsonNode hide(JsonNode value, MaskKind kind) {
        Set<String> found = new LinkedHashSet<>();
        var _ = JsonTrees.mapScalars(value, scalar -> {
            var _ = replace(scalar, kind, json -> {
                found.add(json);
                return "";
            });
            return scalar;
        });
        if (found.isEmpty()) {
            return value;
        }
        Map<String, Long> ids = new HashMap<>();
        find("json", found).forEach(mask -> ids.put(mask.json(), mask.id()));
        found.removeAll(ids.keySet());
        if (!found.isEmpty()) {
            database.send(sql -> found.forEach(json -> sql.queue(
                    "insert into masks (kind, json, owner, used_at) values (?, ?, ?, ?) on conflict do nothing",
                    kind,
                    json,
                    owner,
                    clock.millis())));
            find("json", found).forEach(mask -> ids.put(mask.json(), mask.id()));
        }
        return JsonTrees.mapScalars(
                value, scalar -> replace(scalar, kind, json -> "[%s_%d]".formatted(kind, ids.getOrDefault(json, 0L))));
    }

    /** @param token is given what is to be hidden, as JSON */
    private static JsonNode replace(JsonNode scalar, MaskKind kind, UnaryOperator<String> token) {
        if (!scalar.isString() && !scalar.isIntegralNumber()) {
            return scalar;
        }
        String text = kind.pattern()
                .matcher(scalar.asString())
                .replaceAll(found -> kind == MaskKind.CARD && !passesLuhn(found.group())
                        ? found.group()
                        : token.apply(Json.write(scalar.isString() ? Json.string(found.group()) : scalar)));
        return text.equals(scalar.asString()) ? scalar : Json.string(text);
    }

    /** A token that stands alone gives back a number if it hid one. */
    private static JsonNode reveal(JsonNode scalar, Map<String, JsonNode> byToken) {
        Matcher token = TOKEN.matcher(Json.text(scalar));
        if (token.matches()) {
            return byToken.getOrDefault(token.group(), scalar);
        }
        return token.reset().find()
                ? Json.string(token.replaceAll(found ->
                        Matcher.quoteReplacement(byToken.getOrDefault(found.group(), Json.string(found.group()))
                                .asString())))
                : scalar;
    }

    /** Counts as a use. */
    private List<Mask> find(String column, Set<?> values) {
        List<Mask> masks = new ArrayList<>();
        values.stream()
                .gather(Gatherers.windowFixed(LOOKED_UP_TOGETHER))
                .forEach(some -> masks.addAll(database.peek(sql -> sql.list(
                        "select id, kind, json, used_at from masks where owner = ? and %s in (?%s)"
                                .formatted(column, ", ?".repeat(some.size() - 1)),
                        row -> new Mask(row.getLong(1), row.getString(2), row.getString(3), row.getLong(4)),
                        Stream.concat(Stream.of(owner), some.stream()).toArray()))));
        long now = clock.millis();
        List<Mask> unnoted = masks.stream()
                .filter(mask -> now - mask.usedAt() > USE_INTERVAL.toMillis())
                .toList();
        if (!unnoted.isEmpty()) {
            database.send(sql ->
                    unnoted.forEach(mask -> sql.queue("update masks set used_at = ? where id = ?", now, mask.id())));
        }
        return masks;
    }

    private static boolean passesLuhn(String number) {
        int[] digits = number.chars()
                .filter(Character::isDigit)
                .map(digit -> digit - '0')
                .toArray();
        int sum = 0;
        for (int i = 0; i < digits.length; i++) {
            int weighted = digits[digits.length - 1 - i] * (i % 2 + 1);
            sum += weighted / 10 + weighted % 10;
        }
        return sum % 10 == 0;
    }
}
