/** How values are written into a request: paths, styles and media types. It knows nothing of documents. */
@NullMarked
package dev.codemode.connectors.openapi.internal.syntax;

import org.jspecify.annotations.NullMarked;
