/** What an entry's reader tells an OpenAPI source. */
@NullMarked
package dev.codemode.connectors.openapi.internal;

import org.jspecify.annotations.NullMarked;
