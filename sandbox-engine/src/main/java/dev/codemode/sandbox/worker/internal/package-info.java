/** What works on a script's values in Java, because the interpreter is too slow for it. The engine's objects are not a supported API. */
@NullMarked
package dev.codemode.sandbox.worker.internal;

import org.jspecify.annotations.NullMarked;
