package dev.codemode.sandbox.worker.internal;

import com.oracle.truffle.api.TruffleSafepoint;
import com.oracle.truffle.api.object.HiddenKey;
import com.oracle.truffle.api.object.Shape;
import com.oracle.truffle.api.strings.TruffleString;
import com.oracle.truffle.js.runtime.BigInt;
import com.oracle.truffle.js.runtime.JSRealm;
import com.oracle.truffle.js.runtime.JSRuntime;
import com.oracle.truffle.js.runtime.Strings;
import com.oracle.truffle.js.runtime.Symbol;
import com.oracle.truffle.js.runtime.array.ScriptArray;
import com.oracle.truffle.js.runtime.builtins.JSArrayObject;
import com.oracle.truffle.js.runtime.builtins.JSDictionary;
import com.oracle.truffle.js.runtime.builtins.JSOrdinary;
import com.oracle.truffle.js.runtime.builtins.JSRawJSONObject;
import com.oracle.truffle.js.runtime.objects.JSDynamicObject;
import com.oracle.truffle.js.runtime.objects.JSObject;
import com.oracle.truffle.js.runtime.objects.JSObjectUtil;
import com.oracle.truffle.js.runtime.objects.Null;
import com.oracle.truffle.js.runtime.objects.Undefined;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a script's value as JSON, and runs none of the script's code meanwhile. That is enough for plain data. encode.js
 * turns all else into a tree of plain data, in which parts that were written before may stand.
 */
final class JsonWriter {
    /** On an object, the parts of the JSON that it stands for. */
    static final HiddenKey WRITTEN = new HiddenKey("written");

    private static final TruffleString TO_JSON = Strings.fromJavaString("toJSON");

    /** The enumerable keys that all objects of one shape have, each with the JSON that comes before its value. */
    private record Layout(List<TruffleString> keys, List<String> labels) {}

    private final JsonText text = new JsonText();
    private final JSRealm realm;
    private final boolean isTree;
    private final int maxDepth;
    private final long maxChars;
    private final List<Object> ancestors = new ArrayList<>();
    private final Map<Shape, Layout> layouts = new HashMap<>();
    private boolean hasHugeString;

    /** @param isTree whether encode.js has made the value, so that no {@code toJSON} or function in it means anything */
    JsonWriter(JSRealm realm, boolean isTree, int maxDepth, long maxChars) {
        this.realm = realm;
        this.isTree = isTree;
        this.maxDepth = maxDepth;
        this.maxChars = maxChars;
    }

    JsonText text() {
        return text;
    }

    boolean isTooLong() {
        return hasHugeString || text.length() > maxChars;
    }

    /** Returns false if the value is not plain, or is too deep or too long. The text is then of no use. */
    boolean write(Object value) {
        if (value instanceof TruffleString string) {
            if (Strings.length(string) > maxChars - text.length()) {
                hasHugeString = true;
                return false;
            }
            text.appendQuoted(Strings.toJavaString(string));
        } else if (value instanceof Integer number) {
            text.append(number.intValue());
        } else if (value instanceof Number number) {
            double exact = number.doubleValue();
            text.append(Double.isFinite(exact) ? Strings.toJavaString(JSRuntime.doubleToString(exact)) : "null");
        } else if (value instanceof Boolean || value instanceof BigInt) {
            text.append(
                    value instanceof BigInt digits ? digits.bigIntegerValue().toString() : value.toString());
        } else if (Null.instance.equals(value) || isLeftOut(value)) {
            text.append("null");
        } else if (!(value instanceof JSObject object) || !writeContainer(object)) {
            return false;
        }
        return !isTooLong();
    }

    private boolean isLeftOut(Object value) {
        return Undefined.instance.equals(value) || value instanceof Symbol || (isTree && JSRuntime.isCallable(value));
    }

    private boolean writeContainer(JSObject object) {
        TruffleSafepoint.poll(null);
        if (object instanceof JSRawJSONObject raw) {
            text.append(Strings.toJavaString(raw.getRawJSON()));
            return true;
        }
        boolean isArray = object instanceof JSArrayObject;
        if (!isArray && !JSOrdinary.isJSOrdinaryObject(object) && !JSDictionary.isJSDictionaryObject(object)) {
            return false;
        }
        if (isTree && JSObjectUtil.getHiddenProperty(object, WRITTEN) instanceof JsonText earlier) {
            earlier.parts().forEach(text::append);
            return true;
        }
        if (!isTree && !isPlain(object, isArray)) {
            return false;
        }
        ancestors.add(object);
        boolean isWritten = isArray ? writeArray(object) : writeObject(object);
        ancestors.removeLast();
        return isWritten;
    }

    private boolean isPlain(JSObject object, boolean isArray) {
        Object prototype = JSObject.getPrototype(object);
        return (isArray
                        ? realm.getArrayPrototype().equals(prototype)
                        : realm.getObjectPrototype().equals(prototype) || Null.instance.equals(prototype))
                && ancestors.size() < maxDepth
                && !ancestors.contains(object)
                && (layouts.containsKey(object.getShape()) || !JSObject.hasOwnProperty(object, TO_JSON));
    }

    private boolean writeArray(JSObject array) {
        ScriptArray elements = JSObject.getArray(array);
        text.append('[');
        for (long i = 0, length = elements.length(array); i < length; i++) {
            if (i > 0) {
                text.append(',');
            }
            // An element with a getter is kept as a property, and so is a hole here.
            boolean isThere = elements.hasElement(array, i);
            if ((!isThere && !isTree) || !write(isThere ? elements.getElement(array, i) : Null.instance)) {
                return false;
            }
        }
        text.append(']');
        return true;
    }

    private boolean writeObject(JSObject object) {
        boolean hasShape = JSOrdinary.isJSOrdinaryObject(object);
        Layout layout = hasShape ? layouts.computeIfAbsent(object.getShape(), _ -> layoutOf(object)) : layoutOf(object);
        if (layout == null) {
            return false;
        }
        text.append('{');
        boolean isFirst = true;
        for (int i = 0; i < layout.keys().size(); i++) {
            TruffleString key = layout.keys().get(i);
            Object value = hasShape ? JSDynamicObject.getOrNull(object, key) : JSObject.get(object, key);
            if (!isLeftOut(value)) {
                if (!isFirst) {
                    text.append(',');
                }
                isFirst = false;
                text.append(layout.labels().get(i));
                if (!write(value)) {
                    return false;
                }
            }
        }
        text.append('}');
        return true;
    }

    /** Null if a member has a getter, or a key that encode.js has to mend. */
    private static @Nullable Layout layoutOf(JSObject object) {
        List<TruffleString> keys = JSObject.enumerableOwnNames(object);
        List<String> labels = new ArrayList<>(keys.size());
        for (TruffleString key : keys) {
            String name = Strings.toJavaString(key);
            if (!JSObject.getOwnProperty(object, key).isDataDescriptor() || hasLoneSurrogate(name)) {
                return null;
            }
            labels.add(JSRuntime.quote(name) + ":");
        }
        return new Layout(keys, labels);
    }

    private static boolean hasLoneSurrogate(String name) {
        for (int i = 0; i < name.length(); i += Character.charCount(name.codePointAt(i))) {
            if (Character.getType(name.codePointAt(i)) == Character.SURROGATE) {
                return true;
            }
        }
        return false;
    }
}
