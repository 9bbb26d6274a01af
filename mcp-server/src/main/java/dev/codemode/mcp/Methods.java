package dev.codemode.mcp;

import dev.codemode.runtime.AgentTools;
import dev.codemode.runtime.Reply;
import io.modelcontextprotocol.server.McpAsyncServerExchange;
import io.modelcontextprotocol.server.McpRequestHandler;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.ErrorCodes;
import io.modelcontextprotocol.spec.ProtocolVersions;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/**
 * The MCP requests that one session answers. The SDK's ready-made server can call only the tools that it lists, and a
 * snippet must stay callable when it drops off the list.
 */
record Methods(AgentTools tools, Listings listings, String session) {
    private static final System.Logger LOG = System.getLogger(Methods.class.getName());
    private static final List<String> REVISIONS = List.of(
            ProtocolVersions.MCP_2024_11_05,
            ProtocolVersions.MCP_2025_03_26,
            ProtocolVersions.MCP_2025_06_18,
            ProtocolVersions.MCP_2025_11_25);

    private interface Blocking {
        Object answer(McpAsyncServerExchange exchange, JsonNode params) throws InterruptedException;
    }

    static McpSchema.InitializeResult initialize(McpSchema.InitializeRequest hello) {
        String version = Objects.requireNonNullElse(Methods.class.getPackage().getImplementationVersion(), "0");
        return McpSchema.InitializeResult.builder(
                        REVISIONS.contains(hello.protocolVersion()) ? hello.protocolVersion() : REVISIONS.getLast(),
                        McpSchema.ServerCapabilities.builder()
                                .tools(true)
                                .resources(false, true)
                                .build(),
                        McpSchema.Implementation.builder("codemode", version).build())
                .build();
    }

    Map<String, McpRequestHandler<?>> handlers() {
        return Map.of(
                McpSchema.METHOD_PING, onThread((_, _) -> Map.of()),
                McpSchema.METHOD_TOOLS_LIST, onThread((_, _) -> Map.of("tools", listings.tools())),
                McpSchema.METHOD_TOOLS_CALL, onThread(this::call),
                McpSchema.METHOD_RESOURCES_LIST, onThread((_, _) -> Map.of("resources", listings.resources())),
                McpSchema.METHOD_RESOURCES_TEMPLATES_LIST, onThread((_, _) -> Map.of("resourceTemplates", List.of())),
                McpSchema.METHOD_RESOURCES_READ,
                        onThread((_, params) -> read(params.path("uri").asString(""))));
    }

    private CallToolResult call(McpAsyncServerExchange exchange, JsonNode params) throws InterruptedException {
        String name = params.path("name").asString("");
        if (!tools.has(name)) {
            throw McpError.builder(ErrorCodes.INVALID_PARAMS)
                    .message("Unknown tool: " + name)
                    .build();
        }
        JsonNode arguments =
                params.hasNonNull("arguments") ? params.path("arguments") : Messages.MAPPER.createObjectNode();
        AgentTools.Response response =
                tools.call(name, arguments, new AgentTools.Caller(session, new Elicitation(exchange)));
        if (response.madeSnippet()) {
            listings.announceChanges();
        }
        CallToolResult.Builder result =
                CallToolResult.builder().isError(response.isError()).addTextContent(response.text());
        for (Reply.Media media : response.media()) {
            result.addContent(
                    media.type().equals("image")
                            ? McpSchema.ImageContent.builder(media.base64(), media.mimeType())
                                    .build()
                            : McpSchema.AudioContent.builder(media.base64(), media.mimeType())
                                    .build());
        }
        return result.build();
    }

    private Object read(String uri) {
        AgentTools.Source source = tools.sources().stream()
                .filter(snippet -> Listings.uriOf(snippet).equals(uri))
                .findFirst()
                .orElseThrow(() -> McpError.RESOURCE_NOT_FOUND.apply(uri));
        return Map.of("contents", List.of(Map.of("uri", uri, "mimeType", source.mimeType(), "text", source.text())));
    }

    /** Each request has a virtual thread, and cancelling it is interrupting that. */
    private static McpRequestHandler<Object> onThread(Blocking method) {
        return (exchange, params) -> Mono.create(sink -> {
            Thread thread = Thread.startVirtualThread(() -> {
                try {
                    sink.success(method.answer(
                            exchange, Messages.MAPPER.valueToTree(Objects.requireNonNullElse(params, Map.of()))));
                } catch (InterruptedException _) {
                    sink.success();
                } catch (McpError refusal) {
                    sink.error(refusal);
                } catch (RuntimeException | Error e) {
                    LOG.log(System.Logger.Level.ERROR, "a request failed", e);
                    sink.error(McpError.builder(ErrorCodes.INTERNAL_ERROR)
                            .message("The gateway failed; its log has the details")
                            .build());
                }
            });
            sink.onCancel(thread::interrupt);
        });
    }
}
