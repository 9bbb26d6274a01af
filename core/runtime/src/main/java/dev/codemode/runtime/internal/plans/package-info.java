/** Plans and plain language: requests whose script has yet to be written. */
@NullMarked
package dev.codemode.runtime.internal.plans;

import org.jspecify.annotations.NullMarked;
