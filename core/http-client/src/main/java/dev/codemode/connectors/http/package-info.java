/** Requests to a configured address. */
@NullMarked
package dev.codemode.connectors.http;

import org.jspecify.annotations.NullMarked;
