/** Which tools there are: their servers, declarations, search and learned types. */
@NullMarked
package dev.codemode.runtime.internal.tools;

import org.jspecify.annotations.NullMarked;
