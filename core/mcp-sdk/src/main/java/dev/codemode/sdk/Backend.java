package dev.codemode.sdk;

import dev.codemode.catalog.ToolCall;
import java.util.List;

/** What stands behind an {@link SdkSource}. Both methods block, and throw {@link SourceException}. */
interface Backend {
    /** The instructions, and the entries of {@code tools/list} as the SDK's records. */
    record Offer(String instructions, List<?> tools) {}

    Offer list();

    /** The result of {@code tools/call}, as the SDK's record. */
    Object call(ToolCall call);
}
