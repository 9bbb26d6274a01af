/** The outside programs that tests in several modules need. */
@NullMarked
package dev.codemode.testing;

import org.jspecify.annotations.NullMarked;
