/** What a source tells its OAuth login. */
@NullMarked
package dev.codemode.connectors.oauth.internal;

import org.jspecify.annotations.NullMarked;
