/** The journal as JSON, for a person. Nothing here changes it. */
@NullMarked
package dev.codemode.runtime.internal.journal.reports;

import org.jspecify.annotations.NullMarked;
