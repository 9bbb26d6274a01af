/**
 * The gateway for Java programs. Start with {@link dev.codemode.runtime.Codemode}. The types here are facades over the
 * packages under {@code internal}, which are no API.
 */
@NullMarked
package dev.codemode.runtime;

import org.jspecify.annotations.NullMarked;
