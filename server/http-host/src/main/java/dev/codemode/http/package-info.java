/** The web server, and who gets in. */
@NullMarked
package dev.codemode.http;

import org.jspecify.annotations.NullMarked;
