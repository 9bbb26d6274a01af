/** Servers' prompts and resources, as the gateway's own. */
@NullMarked
package dev.codemode.runtime.internal.offerings;

import org.jspecify.annotations.NullMarked;
