/** What other modules use of the catalogue, but is no part of its API. */
@NullMarked
package dev.codemode.catalog.internal;

import org.jspecify.annotations.NullMarked;
