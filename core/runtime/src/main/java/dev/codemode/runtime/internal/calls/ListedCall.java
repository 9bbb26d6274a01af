package dev.codemode.runtime.internal.calls;

import tools.jackson.databind.JsonNode;

/** A call as a reply lists it. The state is {@code done}, {@code unknown} or {@code held}. */
public record ListedCall(String tool, JsonNode arguments, String state) {}
