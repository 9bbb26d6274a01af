package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.settings.MaskKind;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Shows the model a token such as {@code [EMAIL_3]} in place of personal data, and turns it back for tools. */
public final class Masks {
    private static final Pattern TOKEN = Pattern.compile("\\[(EMAIL|CARD|PHONE)_(\\d{1,15})]");

    private final Database database;
    private final List<MaskKind> kinds;
    private final String owner;

    /** A token means something only to the user who was given it. */
    public Masks(Database database, List<MaskKind> kinds, String owner) {
        this.owner = owner;
        this.database = database;
        this.kinds = kinds;
    }

    JsonNode hide(JsonNode value) {
        return kinds.isEmpty()
                ? value
                : database.write(sql -> JsonTrees.mapScalars(value, scalar -> hide(sql, scalar)));
    }

    public JsonNode reveal(JsonNode value) {
        return kinds.isEmpty()
                ? value
                : database.read(sql -> JsonTrees.mapScalars(value, scalar -> reveal(sql, scalar)));
    }

    private JsonNode hide(Sql sql, JsonNode scalar) {
        if (!scalar.isString() && !scalar.isIntegralNumber()) {
            return scalar;
        }
        String text = scalar.asString();
        for (MaskKind kind : kinds) {
            text = kind.pattern()
                    .matcher(text)
                    .replaceAll(found -> kind == MaskKind.CARD && !passesLuhn(found.group())
                            ? found.group()
                            : token(sql, kind, scalar.isString() ? Json.string(found.group()) : scalar));
        }
        return text.equals(scalar.asString()) ? scalar : Json.string(text);
    }

    private String token(Sql sql, MaskKind kind, JsonNode value) {
        String json = Json.write(value);
        long id = sql.number("select id from masks where owner = ? and json = ?", owner, json);
        return "[%s_%d]"
                .formatted(
                        kind,
                        id > 0
                                ? id
                                : sql.number(
                                        "insert into masks (kind, json, owner) values (?, ?, ?) returning id",
                                        kind,
                                        json,
                                        owner));
    }

    /** A token that stands alone gives back a number if it hid one. */
    private JsonNode reveal(Sql sql, JsonNode scalar) {
        Matcher token = TOKEN.matcher(Json.text(scalar));
        if (token.matches()) {
            return hidden(sql, token.group(1), token.group(2)).orElse(scalar);
        }
        if (!token.reset().find()) {
            return scalar;
        }
        return Json.string(
                token.replaceAll(found -> Matcher.quoteReplacement(hidden(sql, found.group(1), found.group(2))
                        .map(JsonNode::asString)
                        .orElse(found.group()))));
    }

    private Optional<JsonNode> hidden(Sql sql, String kind, String id) {
        return sql.first(
                "select json from masks where kind = ? and id = ? and owner = ?",
                row -> Json.parse(row.getString(1)),
                kind,
                Long.parseLong(id),
                owner);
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
