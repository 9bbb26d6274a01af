package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.runtime.internal.settings.BuiltIn;
import dev.codemode.runtime.internal.settings.ConfigurationEditor;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The tool {@code install}. It is a source like any other, so that its calls pass the gate, where a person is asked.
 */
public record Installer(ConfigurationEditor configuration) implements ToolSource {

    @Override
    public String name() {
        return BuiltIn.INSTALL_SERVER;
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return CompletableFuture.completedFuture(new Listing(
                "", List.of(Tool.fromMcp(ToolDefinition.of(BuiltIn.INSTALL).toMcp()))));
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        String name = Json.text(call.arguments().path("name"));
        call.onSent().run();
        // An interrupt would close the file in the middle of the edit.
        return Detached.await(Detached.start(() -> {
            try {
                configuration.add(name, call.arguments().asObject().deepCopy().without("name"), false);
                return ToolResult.of(Json.object()
                        .put("installed", name)
                        .put("hint", "Later scripts can use it. See its tools with get_tool_definitions."));
            } catch (ConfigException | IllegalArgumentException | IOException e) {
                return ToolResult.error(String.valueOf(e.getMessage()));
            }
        }));
    }
}
