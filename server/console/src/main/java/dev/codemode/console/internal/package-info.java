/** What the console's templates use to lay values out. It is public only for them. */
@NullMarked
package dev.codemode.console.internal;

import org.jspecify.annotations.NullMarked;
