package dev.codemode.mcp;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/** The server {@code up}, whose tools do to a client what an MCP server can: ask it, report to it, keep it waiting. */
final class FakeUpstream implements ToolSource {
    /** "write", "remove", "waiting", "interrupted" and "roots changed", in the order in which they happened. */
    final BlockingQueue<String> events = new LinkedBlockingQueue<>();

    private final Semaphore releases = new Semaphore(0);
    private final CompletableFuture<Listing> listing = CompletableFuture.completedFuture(new Listing(
            "",
            Stream.of("write", "remove", "ask", "wait", "report", "picture", "abilities")
                    .map(name -> new Tool(
                            name,
                            "",
                            Json.object().put("type", "object"),
                            null,
                            List.of("write", "remove").contains(name) ? Tool.Traits.UNMARKED : Tool.Traits.READ_ONLY))
                    .toList()));

    /** Lets one call of {@code wait} return. */
    void release() {
        releases.release();
    }

    @Override
    public String name() {
        return "up";
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return listing;
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        call.onSent().run();
        Client client = call.client();
        return switch (call.tool().name()) {
            case "ask" -> ToolResult.of(client.ask(Client.Ability.ELICITATION, call.arguments()));
            case "abilities" -> ToolResult.of(client.capabilities());
            case "wait" -> awaitRelease();
            case "report" -> {
                if (client.wantsProgress()) {
                    client.progress(Json.object().put("progress", 1).put("total", 2));
                }
                yield ToolResult.ofText("reported");
            }
            case "picture" ->
                new ToolResult(Json.parse(
                        "{\"content\": [{\"type\": \"image\", \"data\": \"AAEC\", \"mimeType\": \"image/png\"}]}"));
            default -> {
                events.add(call.tool().name());
                yield ToolResult.ofText("done");
            }
        };
    }

    @Override
    public void rootsChanged() {
        events.add("roots changed");
    }

    private ToolResult awaitRelease() throws InterruptedException {
        events.add("waiting");
        try {
            releases.acquire();
        } catch (InterruptedException e) {
            events.add("interrupted");
            throw e;
        }
        return ToolResult.ofText("released");
    }
}
