/** The commands about the configuration and its servers. */
@NullMarked
package dev.codemode.cli.internal.config;

import org.jspecify.annotations.NullMarked;
