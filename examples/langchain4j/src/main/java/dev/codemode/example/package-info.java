/** An example of embedding codemode. */
@NullMarked
package dev.codemode.example;

import org.jspecify.annotations.NullMarked;
