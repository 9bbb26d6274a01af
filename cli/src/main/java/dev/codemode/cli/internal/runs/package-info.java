/** The commands that start, show and approve runs. */
@NullMarked
package dev.codemode.cli.internal.runs;

import org.jspecify.annotations.NullMarked;
