/** What a tool is, its name in scripts, and search. */
@NullMarked
package dev.codemode.catalog;

import org.jspecify.annotations.NullMarked;
