package dev.codemode.sandbox.worker.internal;

import com.oracle.truffle.api.TruffleSafepoint;
import com.oracle.truffle.api.object.Shape;
import com.oracle.truffle.api.strings.TruffleString;
import com.oracle.truffle.js.runtime.JSRealm;
import com.oracle.truffle.js.runtime.JSRuntime;
import com.oracle.truffle.js.runtime.Symbol;
import com.oracle.truffle.js.runtime.array.ScriptArray;
import com.oracle.truffle.js.runtime.builtins.JSArray;
import com.oracle.truffle.js.runtime.builtins.JSArrayObject;
import com.oracle.truffle.js.runtime.builtins.JSOrdinary;
import com.oracle.truffle.js.runtime.objects.JSAttributes;
import com.oracle.truffle.js.runtime.objects.JSDynamicObject;
import com.oracle.truffle.js.runtime.objects.JSObject;
import com.oracle.truffle.js.runtime.objects.JSObjectUtil;
import com.oracle.truffle.js.runtime.objects.JSShape;
import com.oracle.truffle.js.runtime.objects.Undefined;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code structuredClone} for plain objects and arrays without a cycle. It runs none of the script's code. */
final class PlainCopy {
    private static final int MAX_DEPTH = 200;

    private final JSRealm realm;
    private final IdentityHashMap<Object, Object> copies = new IdentityHashMap<>();
    private final Map<Shape, List<TruffleString>> keysByShape = new HashMap<>();

    private PlainCopy(JSRealm realm) {
        this.realm = realm;
    }

    /** Gives {@code undefined} if any part is not plain. */
    static Object of(JSRealm realm, Object value) {
        Object copy = new PlainCopy(realm).copy(value, 0);
        return copy == null ? Undefined.instance : copy;
    }

    private @Nullable Object copy(Object value, int depth) {
        if (!(value instanceof JSObject object)) {
            return JSRuntime.isJSPrimitive(value) && !(value instanceof Symbol) ? value : null;
        }
        TruffleSafepoint.poll(null);
        Object copy = copies.get(object);
        // A cycle ends at the limit.
        if (copy == null && depth < MAX_DEPTH) {
            copy = object instanceof JSArrayObject array ? copyArray(array, depth + 1) : copyObject(object, depth + 1);
            copies.put(object, copy);
        }
        return copy;
    }

    private @Nullable Object copyArray(JSArrayObject array, int depth) {
        ScriptArray type = array.getArrayType();
        long length = type.length(array);
        if (!realm.getArrayPrototype().equals(JSObject.getPrototype(array))
                || !JSShape.getEnumerablePropertyNames(array.getShape()).isEmpty()
                || (length > 0
                        && (type.isHolesType() || !type.hasElement(array, 0) || !type.hasElement(array, length - 1)))) {
            return null;
        }
        Object[] elements = new Object[(int) length];
        for (int i = 0; i < length; i++) {
            Object element = type.hasElement(array, i) ? copy(type.getElement(array, i), depth) : null;
            if (element == null) {
                return null;
            }
            elements[i] = element;
        }
        return JSArray.createZeroBasedObjectArray(realm.getContext(), realm, elements);
    }

    private @Nullable Object copyObject(JSObject object, int depth) {
        if (!JSOrdinary.isJSOrdinaryObject(object)
                || !realm.getObjectPrototype().equals(JSObject.getPrototype(object))) {
            return null;
        }
        List<TruffleString> keys = keysByShape.computeIfAbsent(object.getShape(), _ -> dataKeys(object));
        if (keys == null) {
            return null;
        }
        JSObject copy = JSOrdinary.create(realm.getContext(), realm);
        for (TruffleString key : keys) {
            Object member = copy(JSDynamicObject.getOrNull(object, key), depth);
            if (member == null) {
                return null;
            }
            JSObjectUtil.putDataProperty(copy, key, member, JSAttributes.getDefault());
        }
        return copy;
    }

    /** Null if a member has a getter. */
    private static @Nullable List<TruffleString> dataKeys(JSObject object) {
        List<TruffleString> keys = JSObject.enumerableOwnNames(object);
        return keys.stream()
                        .allMatch(key -> JSObject.getOwnProperty(object, key).isDataDescriptor())
                ? keys
                : null;
    }
}
