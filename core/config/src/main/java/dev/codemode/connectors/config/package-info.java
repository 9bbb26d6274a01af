/** Reading and editing configuration files, codemode's own and other clients'. */
@NullMarked
package dev.codemode.connectors.config;

import org.jspecify.annotations.NullMarked;
