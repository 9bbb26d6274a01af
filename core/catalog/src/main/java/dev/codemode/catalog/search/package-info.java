/** Finding tools by what they do. */
@NullMarked
package dev.codemode.catalog.search;

import org.jspecify.annotations.NullMarked;
