package dev.codemode.sandbox.worker.internal;

import com.oracle.truffle.api.CompilerDirectives.TruffleBoundary;
import com.oracle.truffle.api.frame.VirtualFrame;
import com.oracle.truffle.api.object.HiddenKey;
import com.oracle.truffle.api.strings.TruffleString;
import com.oracle.truffle.js.nodes.access.PropertyGetNode;
import com.oracle.truffle.js.runtime.JSArguments;
import com.oracle.truffle.js.runtime.JSContext;
import com.oracle.truffle.js.runtime.JSRealm;
import com.oracle.truffle.js.runtime.JavaScriptRootNode;
import com.oracle.truffle.js.runtime.Strings;
import com.oracle.truffle.js.runtime.builtins.JSFunction;
import com.oracle.truffle.js.runtime.builtins.JSFunctionData;
import com.oracle.truffle.js.runtime.builtins.JSFunctionObject;
import com.oracle.truffle.js.runtime.objects.JSDynamicObject;
import com.oracle.truffle.js.runtime.objects.JSObject;
import com.oracle.truffle.js.runtime.objects.JSObjectUtil;
import com.oracle.truffle.js.runtime.objects.Undefined;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A function that a script can call, written in Java. All contexts share its code, and each has its own state for it. */
final class NativeFunction<S> {
    private static final HiddenKey STATE = new HiddenKey("state");

    interface Body<S> {
        /** An argument that was not given is {@code undefined}. */
        Object call(S state, Object receiver, IntFunction<Object> arguments);
    }

    private final TruffleString name;
    private final int length;
    private final Class<S> stateType;
    private final Body<S> body;
    private final Map<JSContext, JSFunctionData> code = new ConcurrentHashMap<>();

    NativeFunction(String name, int length, Class<S> stateType, Body<S> body) {
        this.name = Strings.fromJavaString(name);
        this.length = length;
        this.stateType = stateType;
        this.body = body;
    }

    /** Makes it a member of the object. A built-in of its name is given to the function that makes the state. */
    void install(JSRealm realm, JSDynamicObject holder, Function<Object, S> state) {
        JSFunctionObject function = JSFunction.create(
                realm,
                code.computeIfAbsent(
                        realm.getContext(),
                        context -> JSFunctionData.createCallOnly(
                                context, new Root(context).getCallTarget(), length, name)));
        JSObjectUtil.putHiddenProperty(function, STATE, state.apply(JSObject.get(holder, name)));
        JSObject.set(holder, name, function);
    }

    private final class Root extends JavaScriptRootNode {
        @Child
        @SuppressWarnings("FieldCanBeFinal") // The engine may replace a child.
        private PropertyGetNode stateReader;

        Root(JSContext context) {
            super(context.getLanguage());
            this.stateReader = PropertyGetNode.createGetHidden(STATE, context);
        }

        @Override
        public Object execute(VirtualFrame frame) {
            return call(frame.getArguments());
        }

        @TruffleBoundary
        private Object call(Object[] packed) {
            int count = JSArguments.getUserArgumentCount(packed);
            return body.call(
                    stateType.cast(stateReader.getValue(JSArguments.getFunctionObject(packed))),
                    JSArguments.getThisObject(packed),
                    index -> index < count ? JSArguments.getUserArgument(packed, index) : Undefined.instance);
        }
    }
}
