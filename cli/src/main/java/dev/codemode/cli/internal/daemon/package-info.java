/** The daemon, which carries out the commands of a home's thin clients in one warm process. */
@NullMarked
package dev.codemode.cli.internal.daemon;

import org.jspecify.annotations.NullMarked;
