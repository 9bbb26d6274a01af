/** The worker process, which parses and runs scripts. Not part of the API. */
@NullMarked
package dev.codemode.sandbox.worker;

import org.jspecify.annotations.NullMarked;
