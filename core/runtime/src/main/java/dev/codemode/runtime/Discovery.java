package dev.codemode.runtime;

import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.runtime.internal.agent.TokenCosts;
import dev.codemode.runtime.internal.agent.ToolDefinition;
import dev.codemode.runtime.internal.tools.FlatNames;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/**
 * The catalogue, for a person. These wait for each server whose tools are not yet known, tell {@code problems} of any
 * that does not answer, and throw {@link IllegalArgumentException} for the name of one that is not configured.
 */
public final class Discovery {
    private final UserAccess access;
    private final Consumer<String> problems;

    Discovery(UserAccess access, Consumer<String> problems) {
        this.access = access;
        this.problems = problems;
    }

    /** Forgets the stored tool lists, so that servers are asked again. Call it before anything else. */
    public void refresh() {
        access.run(scope -> scope.catalogue().refresh());
    }

    /** A self-contained TypeScript file for these servers, or for all if none is named. */
    public String typeFile(List<String> servers) throws InterruptedException {
        return access.get(scope -> scope.catalogue().typeFile(servers, problems));
    }

    /** Returns when search can go by meaning too, or with false if the model does not load on this machine. */
    public boolean awaitVectors(ToolSearch.Progress progress) throws InterruptedException {
        return access.get(scope -> scope.catalogue().awaitVectors(progress, problems));
    }

    /** An array of {@code {server, name, path, description, related?}}, best first. */
    public JsonNode search(String query, int limit) throws InterruptedException {
        return access.get(scope -> scope.catalogue().search(query, limit, problems));
    }

    /**
     * An array of {@code {server, name, path, description, readOnly, destructive}}, of all tools or of those that
     * match the query best. A server that is starting is not waited for long.
     */
    public JsonNode browse(String query, int limit) throws InterruptedException {
        return access.get(scope -> scope.catalogue().browse(query, limit));
    }

    /** The TypeScript for the tool or the server at this path. */
    public String declaration(String path) throws InterruptedException {
        return access.get(scope -> scope.catalogue().declaration(path));
    }

    /** These servers' tools, or all, as a model provider's API takes them. Each is named like {@code server_tool}. */
    public JsonNode definitions(List<String> servers, ToolFormat format) throws InterruptedException {
        List<ToolDefinition> definitions = new ArrayList<>();
        FlatNames.of(survey(servers).tools())
                .forEach((name, tool) -> definitions.add(
                        ToolDefinition.of(name, tool.tool(), access.gateway().secrets())));
        return format.describe(definitions);
    }

    /** What each tool costs in tokens, listed directly and declared; and what the gateway's own tools cost instead. */
    public JsonNode costs(List<String> servers, AgentTools agentTools) throws InterruptedException {
        int declarationChars = access.get(scope -> scope.catalogue().declarationChars());
        return access.gateway()
                .secrets()
                .redactDeclarations(TokenCosts.of(
                        survey(servers).servers(), agentTools.listed(), agentTools.instructions(), declarationChars));
    }

    private ToolDirectory.Survey survey(List<String> servers) throws InterruptedException {
        return access.get(scope -> scope.catalogue().survey(servers, problems));
    }
}
