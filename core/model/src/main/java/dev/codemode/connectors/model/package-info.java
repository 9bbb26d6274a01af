/** Language models behind an HTTP API. */
@NullMarked
package dev.codemode.connectors.model;

import org.jspecify.annotations.NullMarked;
