/** The gateway's side of the sandbox: the pool of worker processes, and the runs on them. */
@NullMarked
package dev.codemode.sandbox.internal.pool;

import org.jspecify.annotations.NullMarked;
