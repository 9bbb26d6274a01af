/** HTTP APIs as sources of tools, by their OpenAPI documents. */
@NullMarked
package dev.codemode.connectors.openapi;

import org.jspecify.annotations.NullMarked;
