package dev.codemode.runtime.internal.offerings;

import dev.codemode.runtime.internal.tools.ServerOfferings;
import tools.jackson.databind.JsonNode;

/**
 * A prompt, a resource or a template.
 *
 * @param key its name or its address, as its server knows it
 * @param shown its entry in the gateway's list
 */
record OfferedItem(ServerOfferings from, String key, JsonNode shown) {}
