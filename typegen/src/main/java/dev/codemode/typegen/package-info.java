/** JSON Schema to TypeScript. */
@NullMarked
package dev.codemode.typegen;

import org.jspecify.annotations.NullMarked;
