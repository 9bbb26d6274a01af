/** The configuration as typed values. No other package reads its JSON. */
@NullMarked
package dev.codemode.runtime.internal.settings;

import org.jspecify.annotations.NullMarked;
