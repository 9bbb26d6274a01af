package dev.codemode.snippets.internal;

import tools.jackson.databind.JsonNode;

/**
 * Values for a script.
 *
 * @param literals an array with one for each of its literals
 * @param argument a missing node if it has none
 */
public record ScriptInputs(JsonNode literals, JsonNode argument) {}
