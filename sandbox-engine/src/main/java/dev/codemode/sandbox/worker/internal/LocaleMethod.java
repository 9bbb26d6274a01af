package dev.codemode.sandbox.worker.internal;

import com.oracle.truffle.api.frame.VirtualFrame;
import com.oracle.truffle.api.object.Property;
import com.oracle.truffle.api.strings.TruffleString;
import com.oracle.truffle.js.nodes.intl.InitializeDateTimeFormatNode;
import com.oracle.truffle.js.runtime.JSContext;
import com.oracle.truffle.js.runtime.JSRealm;
import com.oracle.truffle.js.runtime.JSRuntime;
import com.oracle.truffle.js.runtime.JavaScriptRootNode;
import com.oracle.truffle.js.runtime.Strings;
import com.oracle.truffle.js.runtime.builtins.JSDateObject;
import com.oracle.truffle.js.runtime.builtins.JSFunction;
import com.oracle.truffle.js.runtime.builtins.JSOrdinary;
import com.oracle.truffle.js.runtime.builtins.intl.JSCollator;
import com.oracle.truffle.js.runtime.builtins.intl.JSCollatorObject;
import com.oracle.truffle.js.runtime.builtins.intl.JSDateTimeFormat;
import com.oracle.truffle.js.runtime.builtins.intl.JSDateTimeFormatObject;
import com.oracle.truffle.js.runtime.builtins.intl.JSNumberFormat;
import com.oracle.truffle.js.runtime.builtins.intl.JSNumberFormatObject;
import com.oracle.truffle.js.runtime.objects.JSDynamicObject;
import com.oracle.truffle.js.runtime.objects.JSObject;
import com.oracle.truffle.js.runtime.objects.JSProperty;
import com.oracle.truffle.js.runtime.objects.Undefined;
import java.lang.reflect.Field;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.graalvm.shadowed.com.ibm.icu.text.Collator;
import org.jspecify.annotations.Nullable;

/**
 * One context's {@code localeCompare}, or one of its {@code toLocale…String} methods. The engine's own makes a collator or
 * a formatter for each call, which is nearly all of its cost. This keeps them, and leaves anything unusual to the engine.
 */
final class LocaleMethod {
    private static final int MAX_KEPT = 32;
    private static final char FIRST_DECOMPOSABLE = '\u00c0';

    private static final NativeFunction<LocaleMethod> COMPARE =
            new NativeFunction<>("localeCompare", 1, LocaleMethod.class, LocaleMethod::compare);
    private static final NativeFunction<LocaleMethod> NUMBER =
            new NativeFunction<>("toLocaleString", 0, LocaleMethod.class, LocaleMethod::formatNumber);
    private static final List<NativeFunction<LocaleMethod>> DATES = List.of(
            ofDates("toLocaleString", context -> InitializeDateTimeFormatNode.createAnyAll(context)),
            ofDates("toLocaleDateString", context -> InitializeDateTimeFormatNode.createDateDate(context)),
            ofDates("toLocaleTimeString", context -> InitializeDateTimeFormatNode.createTimeTime(context)));

    private final JSRealm realm;
    private final Object original;
    private final Map<List<Object>, Object> kept = new HashMap<>();
    private @Nullable Object usual;

    private LocaleMethod(JSRealm realm, Object original) {
        this.realm = realm;
        this.original = original;
    }

    static void installAll(JSRealm realm) {
        Function<Object, LocaleMethod> state = original -> new LocaleMethod(realm, original);
        COMPARE.install(realm, realm.getStringPrototype(), state);
        NUMBER.install(realm, realm.getNumberPrototype(), state);
        DATES.forEach(method -> method.install(realm, realm.getDatePrototype(), state));
    }

    private static NativeFunction<LocaleMethod> ofDates(String name, Function<JSContext, Object> initializer) {
        return new NativeFunction<>(
                name,
                0,
                LocaleMethod.class,
                (method, date, arguments) -> method.formatDate(date, arguments, initializer));
    }

    private Object compare(Object receiver, IntFunction<Object> arguments) {
        Object locale = arguments.apply(1);
        Object options = arguments.apply(2);
        if (receiver instanceof TruffleString one
                && arguments.apply(0) instanceof TruffleString other
                && find(locale, options, () -> newCollator(locale, options)) instanceof Collator collator) {
            return collator.compare(decomposed(one), decomposed(other));
        }
        return JSRuntime.call(original, receiver, new Object[] {arguments.apply(0), locale, options});
    }

    private Object formatNumber(Object receiver, IntFunction<Object> arguments) {
        Object[] settings = {arguments.apply(0), arguments.apply(1)};
        if ((receiver instanceof Integer || receiver instanceof Double)
                && find(
                                settings[0],
                                settings[1],
                                () -> JSFunction.construct(realm.getNumberFormatConstructor(), settings))
                        instanceof JSNumberFormatObject formatter) {
            return JSNumberFormat.format(formatter, receiver);
        }
        return JSRuntime.call(original, receiver, settings);
    }

    private Object formatDate(Object receiver, IntFunction<Object> arguments, Function<JSContext, Object> initializer) {
        Object[] settings = {arguments.apply(0), arguments.apply(1)};
        if (receiver instanceof JSDateObject date
                && !Double.isNaN(date.getTimeMillis())
                && find(
                                settings[0],
                                settings[1],
                                () -> newDateFormatter(initializer.apply(realm.getContext()), settings))
                        instanceof JSDateTimeFormatObject formatter) {
            return JSDateTimeFormat.format(formatter, date.getTimeMillis());
        }
        return JSRuntime.call(original, receiver, settings);
    }

    /** Null if reading the locale or the options could run a script's code, or give something else another time. */
    private @Nullable Object find(Object locale, Object options, Supplier<Object> maker) {
        if (Undefined.instance.equals(locale) && Undefined.instance.equals(options)) {
            usual = usual == null ? maker.get() : usual;
            return usual;
        }
        List<Object> key = new ArrayList<>();
        key.add(locale);
        if (!isConstant(locale) || (!Undefined.instance.equals(options) && !addOptions(key, options))) {
            return null;
        }
        if (kept.size() > MAX_KEPT) {
            kept.clear();
        }
        return kept.computeIfAbsent(key, _ -> maker.get());
    }

    private boolean addOptions(List<Object> key, Object options) {
        if (!(options instanceof JSObject object)
                || !JSOrdinary.isJSOrdinaryObject(object)
                || !realm.getObjectPrototype().equals(JSObject.getPrototype(object))) {
            return false;
        }
        key.add(object.getShape());
        for (Property property : object.getShape().getProperties()) {
            Object value = JSDynamicObject.getOrNull(object, property.getKey());
            if (!JSProperty.isData(property) || !isConstant(value)) {
                return false;
            }
            key.add(value);
        }
        return true;
    }

    private static boolean isConstant(Object value) {
        return Undefined.instance.equals(value)
                || value instanceof TruffleString
                || value instanceof Boolean
                || value instanceof Number;
    }

    /** The engine's way to its collator normalises both texts each time, and offers no other. */
    private Object newCollator(Object locale, Object options) {
        JSCollatorObject made =
                (JSCollatorObject) JSFunction.construct(realm.getCollatorConstructor(), new Object[] {locale, options});
        try {
            Field collator = JSCollator.InternalState.class.getDeclaredField("collator");
            collator.setAccessible(true);
            return collator.get(made.getInternalState());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this is not the engine that codemode was built for", e);
        }
    }

    private Object newDateFormatter(Object initializer, Object[] settings) {
        JSDateTimeFormatObject formatter = JSDateTimeFormat.create(realm.getContext(), realm);
        // A node works only within a tree.
        return new JavaScriptRootNode(realm.getContext().getLanguage()) {
            @Child
            private InitializeDateTimeFormatNode node = (InitializeDateTimeFormatNode) initializer;

            @Override
            public Object execute(VirtualFrame frame) {
                return node.executeInit(formatter, settings[0], settings[1], null);
            }
        }.getCallTarget().call();
    }

    private static String decomposed(TruffleString guest) {
        String text = Strings.toJavaString(guest);
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= FIRST_DECOMPOSABLE) {
                return Normalizer.normalize(text, Normalizer.Form.NFD);
            }
        }
        return text;
    }
}
