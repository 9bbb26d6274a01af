/** Connections and migrations. */
@NullMarked
package dev.codemode.store;

import org.jspecify.annotations.NullMarked;
