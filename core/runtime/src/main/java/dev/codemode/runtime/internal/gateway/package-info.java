/** The composition root, and a gateway's life from its start through reloads to its end. */
@NullMarked
package dev.codemode.runtime.internal.gateway;

import org.jspecify.annotations.NullMarked;
