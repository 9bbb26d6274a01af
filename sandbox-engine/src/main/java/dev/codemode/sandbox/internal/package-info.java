/** What the public types share with their implementation. It uses neither, so that there is no cycle. */
@NullMarked
package dev.codemode.sandbox.internal;

import org.jspecify.annotations.NullMarked;
