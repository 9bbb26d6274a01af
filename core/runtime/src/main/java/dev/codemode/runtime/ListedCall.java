package dev.codemode.runtime;

import tools.jackson.databind.JsonNode;

/** A call as a reply lists it. The state is {@code done}, {@code unknown} or {@code held}. */
record ListedCall(String tool, JsonNode arguments, String state) {}
