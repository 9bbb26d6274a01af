/** The tools that an agent sees, and what they cost and save. */
@NullMarked
package dev.codemode.runtime.internal.agent;

import org.jspecify.annotations.NullMarked;
