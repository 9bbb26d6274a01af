/** Stored secrets, and the sources that reach a server with one user's credentials. */
@NullMarked
package dev.codemode.runtime.internal.credentials;

import org.jspecify.annotations.NullMarked;
