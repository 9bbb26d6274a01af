/** The gate that every call passes: policy, validation and sending. */
@NullMarked
package dev.codemode.runtime.internal.calls;

import org.jspecify.annotations.NullMarked;
