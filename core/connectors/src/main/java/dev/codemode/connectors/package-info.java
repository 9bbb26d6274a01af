/** Makes tool sources of the servers that a configuration lists. */
@NullMarked
package dev.codemode.connectors;

import org.jspecify.annotations.NullMarked;
