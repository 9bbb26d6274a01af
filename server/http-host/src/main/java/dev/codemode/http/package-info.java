/** The web server: listening, authentication, request limits and metrics. */
@NullMarked
package dev.codemode.http;

import org.jspecify.annotations.NullMarked;
