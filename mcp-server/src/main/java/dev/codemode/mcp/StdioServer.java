package dev.codemode.mcp;

import dev.codemode.runtime.AgentTools;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Reply;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.json.jackson3.JacksonMcpJsonMapper;
import io.modelcontextprotocol.json.schema.JsonSchemaValidator.ValidationResponse;
import io.modelcontextprotocol.server.McpAsyncServerExchange;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import reactor.core.publisher.Mono;

/** Serves a gateway to one MCP client, over a pair of streams. */
public final class StdioServer {
    private static final System.Logger LOG = System.getLogger(StdioServer.class.getName());

    private final AgentTools tools;
    private final JacksonMcpJsonMapper mapper = new JacksonMcpJsonMapper(Messages.MAPPER);
    private final String session = "stdio-" + UUID.randomUUID();
    private final StdioTransport transport;

    public StdioServer(Codemode codemode, InputStream input, OutputStream output) {
        this.tools = codemode.agentTools();
        this.transport = new StdioTransport(mapper, input, output);
    }

    /** Returns when the input has ended. */
    public void serve() throws IOException, InterruptedException {
        McpServer.AsyncSpecification<?> server = McpServer.async(transport)
                .serverInfo(
                        "codemode",
                        Objects.requireNonNullElse(getClass().getPackage().getImplementationVersion(), "0"))
                .capabilities(
                        McpSchema.ServerCapabilities.builder().tools(false).build())
                .jsonMapper(mapper)
                // The tools check their own arguments, and say what is wrong in the form of their other errors.
                .validateToolInputs(false)
                .jsonSchemaValidator((_, _) -> ValidationResponse.asValid("{}"))
                .requestTimeout(Elicitation.PATIENCE);
        tools.definitions().forEach(definition -> server.toolCall(describe(definition), this::call));
        server.build();
        transport.readUntilEnd();
    }

    private McpSchema.Tool describe(AgentTools.Definition definition) {
        Map<String, Object> schema =
                mapper.convertValue(definition.inputSchema(), new TypeRef<Map<String, Object>>() {});
        McpSchema.Tool.Builder tool =
                McpSchema.Tool.builder(definition.name(), schema).description(definition.description());
        if (definition.readOnly()) {
            tool.annotations(
                    McpSchema.ToolAnnotations.builder().readOnlyHint(true).build());
        }
        return tool.build();
    }

    /** Each call has a virtual thread, and cancelling it is interrupting that. */
    private Mono<CallToolResult> call(McpAsyncServerExchange exchange, CallToolRequest request) {
        return Mono.create(sink -> {
            Thread thread = Thread.startVirtualThread(() -> {
                try {
                    sink.success(result(tools.call(
                            request.name(),
                            Messages.MAPPER.valueToTree(Objects.requireNonNullElse(request.arguments(), Map.of())),
                            new AgentTools.Caller(session, new Elicitation(exchange)))));
                } catch (InterruptedException _) {
                    sink.success();
                } catch (RuntimeException | Error e) {
                    LOG.log(System.Logger.Level.ERROR, request.name() + " failed", e);
                    sink.success(CallToolResult.builder()
                            .isError(true)
                            .addTextContent(request.name() + " failed in the gateway; its log has the details.")
                            .build());
                }
            });
            sink.onCancel(thread::interrupt);
        });
    }

    private static CallToolResult result(AgentTools.Response response) {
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
}
