package dev.codemode.sandbox.worker.internal;

import com.oracle.truffle.api.strings.TruffleString;
import com.oracle.truffle.js.nodes.access.CreateDataPropertyNode;
import com.oracle.truffle.js.runtime.JSContext;
import com.oracle.truffle.js.runtime.JSRuntime;
import com.oracle.truffle.js.runtime.Strings;
import com.oracle.truffle.js.runtime.objects.JSObject;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives the objects of one value their members. Rows repeat their keys, so a frequent key gets one of the engine's
 * nodes, which remembers where that key goes in an object of each shape.
 */
final class PropertyDefiner {
    private static final int MAX_KEYS = 2000;
    private static final int MAX_KEY_CHARS = 100;

    /** Making a node costs more than it saves on a few objects. */
    private static final int FREQUENT = 16;

    /** The engine compares a key with those of earlier objects, which is quick only if it is the very same string. */
    private static final Map<String, TruffleString> STRINGS = new ConcurrentHashMap<>();

    private final JSContext context;
    private final Map<String, Key> keys = new HashMap<>();

    PropertyDefiner(JSContext context) {
        this.context = context;
    }

    void define(JSObject object, String name, Object value) {
        Key key = keys.get(name);
        if (key == null) {
            key = new Key(stringOf(name));
            if (keys.size() < MAX_KEYS) {
                keys.put(name, key);
            }
        }
        key.define(object, value);
    }

    private static TruffleString stringOf(String name) {
        if (STRINGS.size() > MAX_KEYS) {
            STRINGS.clear();
        }
        return name.length() > MAX_KEY_CHARS
                ? Strings.fromJavaString(name)
                : STRINGS.computeIfAbsent(name, Strings::fromJavaString);
    }

    private final class Key {
        private final TruffleString name;
        private int uses;
        private @Nullable CreateDataPropertyNode node;

        Key(TruffleString name) {
            this.name = name;
        }

        void define(JSObject object, Object value) {
            if (++uses == FREQUENT) {
                node = CreateDataPropertyNode.create(context, name);
            }
            if (node == null) {
                JSRuntime.createDataProperty(object, name, value);
            } else {
                node.executeVoid(object, value);
            }
        }
    }
}
