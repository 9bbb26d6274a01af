/** OAuth 2.1 towards upstream servers. */
@NullMarked
package dev.codemode.connectors.oauth;

import org.jspecify.annotations.NullMarked;
