package dev.codemode.sandbox.worker.internal;

import com.oracle.truffle.api.TruffleSafepoint;
import com.oracle.truffle.js.lang.JavaScriptLanguage;
import com.oracle.truffle.js.runtime.BigInt;
import com.oracle.truffle.js.runtime.JSRealm;
import com.oracle.truffle.js.runtime.JSRuntime;
import com.oracle.truffle.js.runtime.Strings;
import com.oracle.truffle.js.runtime.builtins.JSArray;
import com.oracle.truffle.js.runtime.builtins.JSOrdinary;
import com.oracle.truffle.js.runtime.objects.JSObject;
import com.oracle.truffle.js.runtime.objects.Null;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a script's array of a table's rows, in the context that is calling. */
public final class GuestTable {
    private GuestTable() {}

    /**
     * Gives the array.
     *
     * @param names a key for each cell of a row; if there are none, each row is an array
     * @param rows whose cells are strings, doubles, big integers or null. Each is dropped once it has been converted
     */
    public static Object of(List<String> names, List<@Nullable Object[]> rows) {
        JSRealm realm = JavaScriptLanguage.getCurrentJSRealm();
        PropertyDefiner properties = new PropertyDefiner(realm.getContext());
        Object[] converted = new Object[rows.size()];
        for (int i = 0; i < converted.length; i++) {
            TruffleSafepoint.poll(null);
            @Nullable Object[] row = rows.set(i, new Object[0]);
            Object[] cells = new Object[row.length];
            Arrays.setAll(cells, column -> cell(row[column]));
            converted[i] = names.isEmpty()
                    ? JSArray.createZeroBasedObjectArray(realm.getContext(), realm, cells)
                    : record(realm, properties, names, cells);
        }
        return JSArray.createZeroBasedObjectArray(realm.getContext(), realm, converted);
    }

    private static Object record(JSRealm realm, PropertyDefiner properties, List<String> names, Object[] cells) {
        JSObject record = JSOrdinary.create(realm.getContext(), realm);
        for (int i = 0; i < cells.length; i++) {
            properties.define(record, names.get(i), cells[i]);
        }
        return record;
    }

    private static Object cell(@Nullable Object value) {
        return switch (value) {
            case null -> Null.instance;
            case String text -> Strings.fromJavaString(text);
            case BigInteger digits -> BigInt.fromBigInteger(digits);
            case Double number -> JSRuntime.doubleToNarrowestNumber(number);
            default -> throw new IllegalArgumentException("no cell: " + value.getClass());
        };
    }
}
