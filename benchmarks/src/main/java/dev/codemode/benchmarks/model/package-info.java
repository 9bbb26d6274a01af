/** Tasks with checked outcomes, which a language model does in code mode and directly. */
@NullMarked
package dev.codemode.benchmarks.model;

import org.jspecify.annotations.NullMarked;
