package dev.codemode.sandbox.worker.internal;

import com.oracle.truffle.api.strings.TruffleString;
import com.oracle.truffle.js.builtins.helper.IsPristineObjectNode;
import com.oracle.truffle.js.nodes.access.PropertyGetNode;
import com.oracle.truffle.js.runtime.JSRealm;
import com.oracle.truffle.js.runtime.JSRuntime;
import com.oracle.truffle.js.runtime.builtins.JSRegExp;
import com.oracle.truffle.js.runtime.builtins.JSRegExpObject;
import com.oracle.truffle.regex.RegexFlags;
import com.oracle.truffle.regex.RegexObject;
import com.oracle.truffle.regex.result.RegexResult;
import org.jspecify.annotations.Nullable;

/**
 * A regex's {@code test}, if it starts at the beginning each time. The engine's own asks for each flag by name, and
 * builds a match that nobody sees.
 */
final class RegexCheck {
    private static final NativeFunction<RegexCheck> TEST = new NativeFunction<>(
            "test", 1, RegexCheck.class, (test, receiver, arguments) -> test.call(receiver, arguments.apply(0)));

    /** Made on first use, so that a script that tests nothing does not pay for them. */
    private record Checks(IsPristineObjectNode pristine, PropertyGetNode lastIndex) {}

    private final JSRealm realm;
    private final Object original;
    private @Nullable Checks checks;

    private RegexCheck(JSRealm realm, Object original) {
        this.realm = realm;
        this.original = original;
    }

    static void install(JSRealm realm) {
        TEST.install(realm, realm.getRegExpPrototype(), original -> new RegexCheck(realm, original));
    }

    private Object call(Object receiver, Object input) {
        if (!(receiver instanceof JSRegExpObject regex
                && input instanceof TruffleString text
                && regex.getCompiledRegex() instanceof RegexObject compiled
                && compiled.getFlags() instanceof RegexFlags flags
                && !flags.isGlobal()
                && !flags.isSticky()
                && isPlain(regex))) {
            return JSRuntime.call(original, receiver, new Object[] {input});
        }
        Object result = compiled.getExecCallTarget().call(text, 0);
        if (RegexResult.getNoMatchInstance().equals(result)) {
            return false;
        }
        // For RegExp.$1 and its like.
        realm.setStaticRegexResult(realm.getContext(), compiled, text, 0, result);
        return true;
    }

    /** Whether no script's code would run: a subclass's, an {@code exec} of its own, or a {@code valueOf}. */
    private boolean isPlain(JSRegExpObject regex) {
        if (checks == null) {
            checks = new Checks(
                    IsPristineObjectNode.createRegExpExec(realm.getContext()),
                    PropertyGetNode.create(JSRegExp.LAST_INDEX, realm.getContext()));
        }
        return regex.getLegacyFeaturesEnabled()
                && checks.pristine().execute(regex)
                && checks.lastIndex().getValue(regex) instanceof Integer;
    }
}
