/** What reading a configuration shares with the tool sources. */
@NullMarked
package dev.codemode.connectors.config.internal;

import org.jspecify.annotations.NullMarked;
