package dev.codemode.sandbox.worker.internal;

import com.oracle.truffle.api.strings.TruffleString;
import com.oracle.truffle.js.runtime.JSRealm;
import com.oracle.truffle.js.runtime.JSRuntime;
import com.oracle.truffle.js.runtime.Strings;
import com.oracle.truffle.js.runtime.array.dyn.ZeroBasedIntArray;
import com.oracle.truffle.js.runtime.array.dyn.ZeroBasedObjectArray;
import com.oracle.truffle.js.runtime.builtins.JSArrayObject;
import com.oracle.truffle.js.runtime.objects.Undefined;
import java.util.function.IntFunction;

/** An array's {@code indexOf} and {@code includes}, for an integer among integers or a string among anything. */
final class ArraySearch {
    private static final int UNKNOWN = -2;

    private static final NativeFunction<Object> INDEX_OF = search("indexOf", index -> index);
    private static final NativeFunction<Object> INCLUDES = search("includes", index -> index >= 0);

    private ArraySearch() {}

    static void install(JSRealm realm) {
        INDEX_OF.install(realm, realm.getArrayPrototype(), original -> original);
        INCLUDES.install(realm, realm.getArrayPrototype(), original -> original);
    }

    private static NativeFunction<Object> search(String name, IntFunction<Object> result) {
        return new NativeFunction<>(name, 1, Object.class, (original, receiver, arguments) -> {
            int index = receiver instanceof JSArrayObject array && Undefined.instance.equals(arguments.apply(1))
                    ? find(array, arguments.apply(0))
                    : UNKNOWN;
            return index == UNKNOWN
                    ? JSRuntime.call(original, receiver, new Object[] {arguments.apply(0), arguments.apply(1)})
                    : result.apply(index);
        });
    }

    /** An array that has a hole, even at its end, is left to the engine: its prototype may fill that. */
    private static int find(JSArrayObject array, Object wanted) {
        long length = array.getArrayType().length(array);
        if (array.getArrayType() instanceof ZeroBasedIntArray type
                && wanted instanceof Integer number
                && type.hasElement(array, length - 1)) {
            return find((int[]) array.getArray(), (int) length, number);
        }
        if (array.getArrayType() instanceof ZeroBasedObjectArray type
                && wanted instanceof TruffleString text
                && type.hasElement(array, length - 1)) {
            return find((Object[]) array.getArray(), (int) length, text);
        }
        return UNKNOWN;
    }

    private static int find(int[] elements, int length, int wanted) {
        for (int i = 0; i < length; i++) {
            if (elements[i] == wanted) {
                return i;
            }
        }
        return -1;
    }

    /** A string keeps its hash, so each further search costs one comparison of numbers for it. */
    private static int find(Object[] elements, int length, TruffleString wanted) {
        int chars = Strings.length(wanted);
        int hash = wanted.hashCode();
        for (int i = 0; i < length; i++) {
            if (elements[i] instanceof TruffleString text
                    && Strings.length(text) == chars
                    && text.hashCode() == hash
                    && text.equals(wanted)) {
                return i;
            }
        }
        return -1;
    }
}
