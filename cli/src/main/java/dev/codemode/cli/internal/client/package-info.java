/** The thin client, which has the daemon carry out a command, and what the two say to each other. It starts in a JVM of its
 * own with only this module's jar, and so uses nothing but the JDK. */
@NullMarked
package dev.codemode.cli.internal.client;

import org.jspecify.annotations.NullMarked;
