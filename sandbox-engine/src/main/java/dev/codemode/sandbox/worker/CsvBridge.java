package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.internal.csv.CsvTable;
import dev.codemode.sandbox.internal.csv.CsvText;
import dev.codemode.sandbox.worker.internal.GuestTable;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyArray;
import tools.jackson.core.JacksonException;

/** What csv.js asks of Java. A mistake in a text or an option is given back as a string. */
final class CsvBridge {
    private CsvBridge() {}

    static Object parse(Value text, Value options, Consumer<String> warnings) {
        try {
            CsvTable table = CsvTable.parse(
                    Bridge.text(text),
                    new CsvTable.Options(
                            character(options, "delimiter"),
                            flag(options, "header"),
                            texts(options, "columns"),
                            Bridge.number(options.getMember("skip")),
                            texts(options, "numbers"),
                            flag(options, "findsNumbers"),
                            character(options, "decimal")),
                    warnings);
            return GuestTable.of(table.names(), table.rows());
        } catch (IllegalArgumentException e) {
            return String.valueOf(e.getMessage());
        }
    }

    /** The text comes in an array, to tell it from a mistake. */
    static Object stringify(Value rowsJson, Value options) {
        try {
            return ProxyArray.fromArray(CsvText.of(
                    Bridge.text(rowsJson),
                    new CsvText.Options(
                            character(options, "delimiter").orElse(','),
                            flag(options, "header"),
                            texts(options, "columns"),
                            flag(options, "spreadsheet"))));
        } catch (IllegalArgumentException | JacksonException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private static Optional<Character> character(Value options, String name) {
        return Optional.of(Bridge.text(options.getMember(name)))
                .filter(text -> !text.isEmpty())
                .map(text -> text.charAt(0));
    }

    private static boolean flag(Value options, String name) {
        return options.getMember(name).isBoolean() && options.getMember(name).asBoolean();
    }

    private static List<String> texts(Value options, String name) {
        Value list = options.getMember(name);
        return LongStream.range(0, list.hasArrayElements() ? list.getArraySize() : 0)
                .mapToObj(i -> Bridge.text(list.getArrayElement(i)))
                .toList();
    }
}
