/** What only the runtime uses of this module. It is no API. */
@NullMarked
package dev.codemode.snippets.internal;

import org.jspecify.annotations.NullMarked;
