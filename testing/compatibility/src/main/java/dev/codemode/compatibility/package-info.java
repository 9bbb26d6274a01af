/** Records what a release offers and stores. The tests check today's code against each recording. */
@NullMarked
package dev.codemode.compatibility;

import org.jspecify.annotations.NullMarked;
