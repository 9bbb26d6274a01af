/** The subcommands of {@code snippets}. */
@NullMarked
package dev.codemode.cli.internal.snippets;

import org.jspecify.annotations.NullMarked;
