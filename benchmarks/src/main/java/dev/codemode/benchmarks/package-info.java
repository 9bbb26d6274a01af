/** JMH, and token counts. */
@NullMarked
package dev.codemode.benchmarks;

import org.jspecify.annotations.NullMarked;
