package dev.codemode.protocol;

import java.util.List;
import java.util.stream.Stream;

/** The versions of MCP. A classic one begins with a handshake; in the modern one, each request stands alone. */
public final class Revisions {
    public static final String MODERN = "2026-07-28";

    /** Newest first. */
    public static final List<String> CLASSIC = List.of("2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05");

    public static final List<String> ALL =
            Stream.concat(Stream.of(MODERN), CLASSIC.stream()).toList();

    private Revisions() {}

    /** Whether a classic request may ask for a task. */
    public static boolean hasClassicTasks(String revision) {
        return revision.equals("2025-11-25");
    }

    /** Whether a result may have a {@code resource_link} block. Revisions are dates, and so sort as text. */
    public static boolean hasResourceLinks(String revision) {
        return revision.compareTo("2025-06-18") >= 0;
    }
}
