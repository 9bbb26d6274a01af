/** Where the log goes. */
@NullMarked
package dev.codemode.cli.internal.logging;

import org.jspecify.annotations.NullMarked;
