package dev.codemode.sandbox.worker.internal;

import com.oracle.truffle.api.TruffleSafepoint;
import com.oracle.truffle.js.nodes.function.JSFunctionCallNode;
import com.oracle.truffle.js.runtime.JSArguments;
import com.oracle.truffle.js.runtime.JSRealm;
import com.oracle.truffle.js.runtime.JSRuntime;
import com.oracle.truffle.js.runtime.Strings;
import com.oracle.truffle.js.runtime.Symbol;
import com.oracle.truffle.js.runtime.builtins.JSArray;
import com.oracle.truffle.js.runtime.builtins.JSArrayObject;
import com.oracle.truffle.js.runtime.builtins.JSFunctionObject;
import com.oracle.truffle.js.runtime.builtins.JSOrdinary;
import com.oracle.truffle.js.runtime.objects.JSDynamicObject;
import com.oracle.truffle.js.runtime.objects.JSObject;
import com.oracle.truffle.js.runtime.objects.PropertyDescriptor;
import com.oracle.truffle.js.runtime.objects.Undefined;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code Object.groupBy} for an array, without the iterator that takes most of the engine's time. */
record ArrayGrouping(JSRealm realm, Object original, Object values) {
    private static final NativeFunction<ArrayGrouping> GROUP_BY = new NativeFunction<>(
            "groupBy",
            2,
            ArrayGrouping.class,
            (grouping, receiver, arguments) -> grouping.call(receiver, arguments.apply(0), arguments.apply(1)));

    static void install(JSRealm realm) {
        Object values = JSObject.get(realm.getArrayPrototype(), Symbol.SYMBOL_ITERATOR);
        GROUP_BY.install(realm, realm.getObjectConstructor(), original -> new ArrayGrouping(realm, original, values));
    }

    private Object call(Object receiver, Object items, Object keyOf) {
        return items instanceof JSArrayObject array && keyOf instanceof JSFunctionObject && iteratesAsUsual(array)
                ? group(array, keyOf)
                : JSRuntime.call(original, receiver, new Object[] {items, keyOf});
    }

    /** The callback may change the array, so its length and its kind are read at each step. */
    private Object group(JSArrayObject array, Object keyOf) {
        JSFunctionCallNode caller = JSFunctionCallNode.createCall();
        Map<Object, List<Object>> groups = new LinkedHashMap<>();
        for (long i = 0; i < array.getArrayType().length(array); i++) {
            TruffleSafepoint.poll(null);
            Object item = JSObject.get(array, i);
            Object key = caller.executeCall(
                    JSArguments.create(Undefined.instance, keyOf, item, JSRuntime.longToIntOrDouble(i)));
            groups.computeIfAbsent(JSRuntime.toPropertyKey(key), _ -> new ArrayList<>())
                    .add(item);
        }
        JSObject result = JSOrdinary.createWithNullPrototype(realm.getContext());
        groups.forEach((key, items) -> JSRuntime.createDataProperty(
                result, key, JSArray.createZeroBasedObjectArray(realm.getContext(), realm, items.toArray())));
        return result;
    }

    private boolean iteratesAsUsual(JSArrayObject array) {
        JSDynamicObject iterators = realm.getArrayIteratorPrototype();
        return realm.getArrayPrototype().equals(JSObject.getPrototype(array))
                && !JSObject.hasOwnProperty(array, Symbol.SYMBOL_ITERATOR)
                && holds(realm.getArrayPrototype(), Symbol.SYMBOL_ITERATOR, values)
                && holds(iterators, Strings.NEXT, realm.getArrayIteratorNextMethod())
                && !JSObject.hasProperty(iterators, Strings.RETURN);
    }

    private static boolean holds(JSDynamicObject object, Object key, Object value) {
        PropertyDescriptor property = JSObject.getOwnProperty(object, key);
        return property != null && value.equals(property.getValue());
    }
}
