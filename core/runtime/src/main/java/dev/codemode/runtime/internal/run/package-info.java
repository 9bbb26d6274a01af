/** One run, from its request to its reply. It tells listeners, and knows nothing of who they are. */
@NullMarked
package dev.codemode.runtime.internal.run;

import org.jspecify.annotations.NullMarked;
