/** The queue of jobs, and the triggers that fill it. */
@NullMarked
package dev.codemode.runtime.internal.jobs;

import org.jspecify.annotations.NullMarked;
