package dev.codemode.protocol;

import dev.codemode.catalog.Json;
import java.util.Objects;
import tools.jackson.databind.node.ObjectNode;

/** The keys of {@code _meta} that carry, in the modern revision, what a handshake used to. */
public final class Meta {
    public static final String REVISION = "io.modelcontextprotocol/protocolVersion";
    public static final String CLIENT = "io.modelcontextprotocol/clientInfo";
    public static final String CAPABILITIES = "io.modelcontextprotocol/clientCapabilities";
    public static final String SERVER = "io.modelcontextprotocol/serverInfo";
    public static final String SUBSCRIPTION = "io.modelcontextprotocol/subscriptionId";

    /** The extension by which a request may become a task. */
    public static final String TASKS = "io.modelcontextprotocol/tasks";

    private Meta() {}

    /** How codemode introduces itself, as a client and as a server. */
    public static ObjectNode identity() {
        return Json.object()
                .put("name", "codemode")
                .put(
                        "version",
                        Objects.requireNonNullElse(Meta.class.getPackage().getImplementationVersion(), "0"));
    }
}
