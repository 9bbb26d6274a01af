/** What the commands share: their base classes, their options, and the gateway that they work on. */
@NullMarked
package dev.codemode.cli.internal.command;

import org.jspecify.annotations.NullMarked;
