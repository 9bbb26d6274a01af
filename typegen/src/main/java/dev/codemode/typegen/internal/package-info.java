/** What typegen keeps apart from its API. */
@NullMarked
package dev.codemode.typegen.internal;

import org.jspecify.annotations.NullMarked;
