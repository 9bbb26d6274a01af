/** What tests in several modules need: outside programs, a home and an HTTP client. */
@NullMarked
package dev.codemode.testing;

import org.jspecify.annotations.NullMarked;
