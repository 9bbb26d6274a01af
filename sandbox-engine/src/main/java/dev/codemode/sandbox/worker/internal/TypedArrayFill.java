package dev.codemode.sandbox.worker.internal;

import com.oracle.truffle.js.runtime.BigInt;
import com.oracle.truffle.js.runtime.JSRealm;
import com.oracle.truffle.js.runtime.JSRuntime;
import com.oracle.truffle.js.runtime.builtins.JSArrayBuffer;
import com.oracle.truffle.js.runtime.builtins.JSArrayBufferObject;
import com.oracle.truffle.js.runtime.builtins.JSTypedArrayObject;
import com.oracle.truffle.js.runtime.objects.Undefined;
import java.util.function.IntFunction;

/** A typed array's {@code fill}. The engine's own sets the first element, and its bytes are then copied in doubling runs. */
final class TypedArrayFill {
    private static final NativeFunction<Object> FILL =
            new NativeFunction<>("fill", 1, Object.class, TypedArrayFill::fill);

    private TypedArrayFill() {}

    static void install(JSRealm realm) {
        FILL.install(realm, realm.getTypedArrayPrototype(), original -> original);
    }

    private static Object fill(Object original, Object receiver, IntFunction<Object> arguments) {
        Object value = arguments.apply(0);
        if (receiver instanceof JSTypedArrayObject array
                && JSArrayBuffer.isJSHeapArrayBuffer(array.getArrayBuffer())
                && array.getArrayBuffer().isFixedLength()
                && !array.getArrayBuffer().isDetached()
                && (value instanceof Number || value instanceof BigInt)) {
            int length = array.getLength();
            int start = position(arguments.apply(1), 0, length);
            int end = position(arguments.apply(2), length, length);
            if (start >= 0 && end > start) {
                var _ = JSRuntime.call(original, array, new Object[] {value, start, start + 1});
                repeatFirst(array, start, end);
                return array;
            }
        }
        return JSRuntime.call(original, receiver, new Object[] {value, arguments.apply(1), arguments.apply(2)});
    }

    /** Negative for an argument that is no plain integer. */
    private static int position(Object argument, int usual, int length) {
        if (argument instanceof Integer index) {
            return Math.clamp(index < 0 ? (long) length + index : index, 0, length);
        }
        return Undefined.instance.equals(argument) ? usual : -1;
    }

    private static void repeatFirst(JSTypedArrayObject array, int start, int end) {
        byte[] bytes = JSArrayBufferObject.getByteArray(array.getArrayBuffer());
        int size = array.getArrayType().bytesPerElement();
        int offset = array.getByteOffset() + start * size;
        int total = (end - start) * size;
        for (int filled = size; filled < total; ) {
            int more = Math.min(filled, total - filled);
            System.arraycopy(bytes, offset, bytes, offset + filled, more);
            filled += more;
        }
    }
}
