/** The JVM's ahead-of-time caches, and the command that makes them. */
@NullMarked
package dev.codemode.cli.internal.startup;

import org.jspecify.annotations.NullMarked;
