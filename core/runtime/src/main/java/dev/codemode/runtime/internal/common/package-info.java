/** What all parts of the runtime use: JSON, secrets and errors. */
@NullMarked
package dev.codemode.runtime.internal.common;

import org.jspecify.annotations.NullMarked;
