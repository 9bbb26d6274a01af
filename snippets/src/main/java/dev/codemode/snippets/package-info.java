/** The library of saved scripts, its versions, and promotion. */
@NullMarked
package dev.codemode.snippets;

import org.jspecify.annotations.NullMarked;
