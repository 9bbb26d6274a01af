/** What the HTTP client shares with the tool sources. */
@NullMarked
package dev.codemode.connectors.http.internal;

import org.jspecify.annotations.NullMarked;
