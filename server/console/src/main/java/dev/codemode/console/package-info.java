/** Web pages and REST routes. */
@NullMarked
package dev.codemode.console;

import org.jspecify.annotations.NullMarked;
