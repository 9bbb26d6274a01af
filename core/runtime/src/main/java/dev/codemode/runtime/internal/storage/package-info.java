/** Where state is kept, and the stored logins, nodes and sessions of clients. */
@NullMarked
package dev.codemode.runtime.internal.storage;

import org.jspecify.annotations.NullMarked;
