package dev.codemode.sandbox.worker.internal;

import com.oracle.truffle.api.strings.TruffleString;
import com.oracle.truffle.js.lang.JavaScriptLanguage;
import com.oracle.truffle.js.runtime.JSRealm;
import com.oracle.truffle.js.runtime.JSRuntime;
import com.oracle.truffle.js.runtime.Strings;
import com.oracle.truffle.js.runtime.builtins.JSArray;
import com.oracle.truffle.js.runtime.builtins.JSOrdinary;
import com.oracle.truffle.js.runtime.objects.JSObject;
import com.oracle.truffle.js.runtime.objects.JSObjectUtil;
import com.oracle.truffle.js.runtime.objects.Undefined;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.graalvm.polyglot.proxy.ProxyExecutable;

/** Gives a context its functions that are written in Java, as {@code Natives} in guest.d.ts describes them. */
public final class Natives {
    private static final TruffleString CHARS = Strings.fromJavaString("chars");

    private static final List<NativeFunction<JSRealm>> FUNCTIONS = List.of(
            new NativeFunction<>("writePlain", 3, JSRealm.class, (realm, _, arguments) -> writePlain(realm, arguments)),
            new NativeFunction<>("writeTree", 2, JSRealm.class, (realm, _, arguments) -> writeTree(realm, arguments)),
            new NativeFunction<>(
                    "copyPlain", 1, JSRealm.class, (realm, _, arguments) -> PlainCopy.of(realm, arguments.apply(0))));

    private Natives() {}

    /** A function that replaces the slowest built-ins in the context that calls it, and gives the others in an object. */
    public static ProxyExecutable installer() {
        return _ -> {
            JSRealm realm = JavaScriptLanguage.getCurrentJSRealm();
            LocaleMethod.installAll(realm);
            TypedArrayFill.install(realm);
            ArraySearch.install(realm);
            ArrayGrouping.install(realm);
            RegexCheck.install(realm);
            JSObject natives = JSOrdinary.createWithNullPrototype(realm.getContext());
            FUNCTIONS.forEach(function -> function.install(realm, natives, _ -> realm));
            return natives;
        };
    }

    private static Object writePlain(JSRealm realm, IntFunction<Object> arguments) {
        JsonWriter writer = new JsonWriter(realm, false, integer(arguments.apply(1)), integer(arguments.apply(2)));
        if (!writer.write(arguments.apply(0))) {
            return writer.isTooLong() ? -1 : (int) writer.text().length();
        }
        JSObject written = JSOrdinary.createWithNullPrototype(realm.getContext());
        JSObjectUtil.putHiddenProperty(written, JsonWriter.WRITTEN, writer.text());
        JSRuntime.createDataProperty(written, CHARS, (int) writer.text().length());
        return written;
    }

    private static Object writeTree(JSRealm realm, IntFunction<Object> arguments) {
        JsonWriter writer = new JsonWriter(realm, true, Integer.MAX_VALUE, integer(arguments.apply(1)));
        if (!writer.write(arguments.apply(0))) {
            return Undefined.instance;
        }
        List<String> parts = writer.text().parts();
        Object[] strings = new Object[parts.size()];
        Arrays.setAll(strings, i -> Strings.fromJavaString(parts.get(i)));
        return JSArray.createZeroBasedObjectArray(realm.getContext(), realm, strings);
    }

    private static int integer(Object value) {
        return value instanceof Number number ? number.intValue() : 0;
    }
}
