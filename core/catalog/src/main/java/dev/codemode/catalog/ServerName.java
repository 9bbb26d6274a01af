package dev.codemode.catalog;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A server's configured name, and the identifier that stands for it in scripts.
 *
 * @param isGlobal false when the identifier belongs to the language or the sandbox; the server is then under
 *     {@code tools}
 */
public record ServerName(String exact, String identifier, boolean isGlobal) {
    /** The library of snippets, which is declared and searched like a server. */
    public static final ServerName SNIPPETS = new ServerName("snippets", "snippets", true);

    private static final Set<String> RESERVED_GLOBALS = Set.of("""
            AggregateError Array ArrayBuffer AsyncDisposableStack Atomics BigInt BigInt64Array BigUint64Array Boolean \
            DataView Date DisposableStack Error EvalError FinalizationRegistry Float16Array Float32Array Float64Array \
            Function Infinity Int16Array Int32Array Int8Array Intl Iterator JSON Map Math NaN Number Object Promise \
            Proxy RangeError ReferenceError Reflect RegExp Set SharedArrayBuffer String SuppressedError Symbol \
            SyntaxError TypeError URIError Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap WeakRef \
            WeakSet decodeURI decodeURIComponent encodeURI encodeURIComponent escape globalThis isFinite isNaN \
            parseFloat parseInt undefined unescape \
            console tools arg args $results snippets listServers searchTools help""".split(" ", -1));

    public ServerName(String exact, String identifier) {
        this(exact, identifier, !RESERVED_GLOBALS.contains(identifier));
    }

    public static List<ServerName> allocate(List<String> names) {
        Map<String, String> identifiers = Identifiers.allocate(names);
        return names.stream()
                .map(name -> new ServerName(name, Objects.requireNonNull(identifiers.get(name))))
                .toList();
    }

    /** How a script spells the server. */
    public String path() {
        return isGlobal() ? identifier : "tools." + identifier;
    }
}
