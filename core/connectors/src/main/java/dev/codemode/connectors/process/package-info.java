/** Child processes: servers, and programs that are tools. */
@NullMarked
package dev.codemode.connectors.process;

import org.jspecify.annotations.NullMarked;
