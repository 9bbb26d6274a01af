package dev.codemode.sdk;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.AgentTools;
import dev.codemode.runtime.Approver;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.mcp.DialogApprover;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpStatelessServerFeatures;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import tools.jackson.databind.node.ObjectNode;

/**
 * A gateway's agent tools and snippets, for a server that a program has built with the MCP Java SDK.
 *
 * <pre>{@code
 * Codemode codemode = Codemode.builder().source(SdkSource.ofTools("shop", tools)).build();
 * McpSyncServer server = McpServer.sync(transport).tools(CodeModeTools.of(codemode).specifications()).build();
 * CodeModeTools.of(codemode).keepUpToDate(server);
 * }</pre>
 */
public final class CodeModeTools {
    private final Codemode codemode;
    private final AgentTools tools;

    /** Ends {@link #keepUpToDate}. */
    public interface Updates extends AutoCloseable {
        @Override
        void close();
    }

    private CodeModeTools(Codemode codemode) {
        this.codemode = codemode;
        this.tools = codemode.agentTools();
    }

    /** All of the server's clients act as this gateway's {@link Codemode#user user}. */
    public static CodeModeTools of(Codemode codemode) {
        return new CodeModeTools(codemode);
    }

    /** The tools as they are now. Each client's session has {@code $results} of its own. */
    public List<SyncToolSpecification> specifications() throws InterruptedException {
        return tools.definitions().stream().map(this::specificationOf).toList();
    }

    /** The same, for a stateless server. A reply names its session, which the agent can give to come back to it. */
    public List<McpStatelessServerFeatures.SyncToolSpecification> statelessSpecifications()
            throws InterruptedException {
        return tools.definitions().stream()
                .map(definition -> new McpStatelessServerFeatures.SyncToolSpecification(
                        toolOf(definition),
                        (context, request) -> call(
                                request,
                                new ExchangeClient(
                                        UUID.randomUUID().toString(), Optional.empty(), context, Optional.empty()))))
                .toList();
    }

    /** A few sentences for the server's {@code instructions}. */
    public String instructions() {
        return tools.instructions();
    }

    /**
     * Adds these tools to the server if it lacks them, and from then on adds, replaces and removes snippets as they
     * change. The server's own tools are left alone.
     */
    public Updates keepUpToDate(McpSyncServer server) throws InterruptedException {
        ServerUpdater updater = new ServerUpdater(server, this::specifications);
        updater.update();
        return Thread.ofVirtual().name("codemode-tools").start(updater::keepUpdating)::interrupt;
    }

    private SyncToolSpecification specificationOf(AgentTools.Definition definition) {
        return new SyncToolSpecification(
                toolOf(definition),
                (exchange, request) -> call(
                        request,
                        new ExchangeClient(
                                exchange.sessionId(),
                                Optional.of(exchange),
                                exchange.transportContext(),
                                Optional.ofNullable(request.progressToken()))));
    }

    private McpSchema.CallToolResult call(McpSchema.CallToolRequest request, ExchangeClient client) {
        boolean mayApprove = Hosting.of(codemode).httpSettings().auth().clientApproval();
        // A session's id may be all that protects it, so the journal gets a digest of it.
        AgentTools.Caller caller = new AgentTools.Caller(
                "s_" + Json.digest(client.id()),
                client.exchange().isEmpty(),
                mayApprove ? new DialogApprover(client) : Approver.NOBODY,
                client);
        try {
            AgentTools.Response response = tools.call(
                    request.name(),
                    request.arguments() == null ? Json.object() : SdkJson.tree(request.arguments()),
                    caller);
            // A link would lead nowhere, since this server has none of the gateway's resources.
            return SdkJson.value(response.toMcp(false), McpSchema.CallToolResult.class);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the call was cancelled", e);
        }
    }

    /** The SDK refuses a whole server for one schema that it finds fault with. The gateway checks arguments anyway. */
    private static McpSchema.Tool toolOf(AgentTools.Definition definition) {
        ObjectNode tool = definition.toMcp().asObject().deepCopy();
        if (!McpJsonDefaults.getSchemaValidator()
                .validateSchema(SdkJson.value(definition.inputSchema(), SdkJson.MAP))
                .valid()) {
            tool.putObject("inputSchema").put("type", "object");
        }
        return SdkJson.value(tool, McpSchema.Tool.class);
    }
}
