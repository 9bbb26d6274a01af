/** Tool sources, and the configuration that describes them. */
@NullMarked
package dev.codemode.connectors;

import org.jspecify.annotations.NullMarked;
