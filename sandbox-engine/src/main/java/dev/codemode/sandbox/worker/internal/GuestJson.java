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
import dev.codemode.sandbox.internal.JsonTokens;
import java.util.ArrayList;
import java.util.List;
import org.graalvm.polyglot.proxy.ProxyExecutable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * Converts a tool's result into a script's value, the same that {@code JSON.parse} in parse.js would give. The engine's
 * own parser makes a dozen calls for each character, which is most of the cost of a large result. The engine's objects
 * are not a supported API.
 */
public final class GuestJson {
    private final JsonParser tokens;
    private final JSRealm realm = JavaScriptLanguage.getCurrentJSRealm();
    private final PropertyDefiner properties = new PropertyDefiner(realm.getContext());

    private GuestJson(JsonParser tokens) {
        this.tokens = tokens;
    }

    /**
     * A function that gives the value, in the context that calls it. Its argument is the guest's own parser, for what
     * this one refuses, such as half of a surrogate pair in a key.
     */
    public static ProxyExecutable reader(String json) {
        return arguments -> {
            try (JsonParser tokens = JsonTokens.of(json)) {
                return new GuestJson(tokens).value(tokens.nextToken());
            } catch (JacksonException _) {
                return arguments[0].execute(json);
            }
        };
    }

    private Object value(JsonToken token) {
        TruffleSafepoint.poll(null);
        return switch (token) {
            case START_OBJECT -> object();
            case START_ARRAY -> array();
            case VALUE_STRING -> Strings.fromJavaString(tokens.getString());
            case VALUE_NUMBER_INT -> integer();
            case VALUE_NUMBER_FLOAT -> tokens.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> token == JsonToken.VALUE_TRUE;
            default -> Null.instance;
        };
    }

    private Object object() {
        JSObject object = JSOrdinary.create(realm.getContext(), realm);
        for (String name = tokens.nextName(); name != null; name = tokens.nextName()) {
            properties.define(object, name, value(tokens.nextToken()));
        }
        return object;
    }

    private Object array() {
        List<Object> items = new ArrayList<>();
        for (JsonToken token = tokens.nextToken(); token != JsonToken.END_ARRAY; token = tokens.nextToken()) {
            items.add(value(token));
        }
        return JSArray.createZeroBasedObjectArray(realm.getContext(), realm, items.toArray());
    }

    private Object integer() {
        if (tokens.getNumberType() == JsonParser.NumberType.INT) {
            int small = tokens.getIntValue();
            return small == 0 && tokens.getString().equals("-0") ? (Object) (-0.0) : (Object) small;
        }
        double rounded = Double.parseDouble(tokens.getString());
        return JSRuntime.isSafeInteger(rounded) ? (Object) rounded : BigInt.fromBigInteger(tokens.getBigIntegerValue());
    }
}
