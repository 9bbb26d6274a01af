/** The commands that list, search and declare tools. */
@NullMarked
package dev.codemode.cli.internal.tools;

import org.jspecify.annotations.NullMarked;
