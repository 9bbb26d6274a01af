/** The commands that run a server, and manage its jobs, triggers and database. */
@NullMarked
package dev.codemode.cli.internal.server;

import org.jspecify.annotations.NullMarked;
