package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.typegen.TypeFile;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/**
 * The catalogue, for a person. These wait for each server whose tools are not yet known, tell {@code problems} of any
 * that does not answer, and throw {@link IllegalArgumentException} for the name of one that is not configured.
 */
public final class Discovery {
    private final Services services;
    private final Consumer<String> problems;

    Discovery(Services services, Consumer<String> problems) {
        this.services = services;
        this.problems = problems;
    }

    /** Forgets the stored tool lists, so that servers are asked again. Call it before anything else. */
    public void refresh() {
        services.directory().forgetStoredLists();
    }

    /** A self-contained TypeScript file for these servers, or for all if none is named. */
    public String typeFile(List<String> servers) throws InterruptedException {
        ToolDirectory.Survey survey = survey(servers);
        return services.secrets()
                .redact(TypeFile.of(
                        services.definitions().withObservedResults(survey.servers()),
                        List.copyOf(survey.missing().keySet())));
    }

    /** Returns when search can go by meaning too, or with false if the model does not load on this machine. */
    public boolean awaitVectors(ToolSearch.Progress progress) throws InterruptedException {
        return services.search().awaitVectors(survey(List.of()).tools(), progress);
    }

    /** An array of {@code {server, name, path, description, related?}}, best first. */
    public JsonNode search(String query, int limit) throws InterruptedException {
        return services.secrets()
                .redact(services.definitions().hits(survey(List.of()).tools(), query, limit));
    }

    /**
     * An array of {@code {server, name, path, description, readOnly, destructive}}, of all tools or of those that
     * match the query best. A server that is starting is not waited for long.
     */
    public JsonNode browse(String query, int limit) throws InterruptedException {
        List<NamedTool> tools = services.directory()
                .visible(services.directory().names(), ToolDirectory.BRIEF)
                .tools();
        ArrayNode shown = Json.array();
        for (NamedTool tool : query.isBlank() ? tools : services.search().search(tools, query, limit)) {
            shown.add(Definitions.describe(tool)
                    .put("readOnly", tool.tool().traits().readOnly())
                    .put("destructive", tool.tool().traits().destructive()));
        }
        return services.secrets().redact(shown);
    }

    /** The TypeScript for the tool or the server at this path. */
    public String declaration(String path) throws InterruptedException {
        try {
            return services.secrets().redact(services.definitions().help(path));
        } catch (Refusal e) {
            throw new NotFoundException(services.secrets().redact(e.failure().message()));
        }
    }

    /** These servers' tools, or all, as a model provider's API takes them. Each is named like {@code server_tool}. */
    public JsonNode definitions(List<String> servers, ToolFormat format) throws InterruptedException {
        List<AgentTools.Definition> definitions = new ArrayList<>();
        FlatNames.of(survey(servers).tools())
                .forEach((name, tool) ->
                        definitions.add(AgentTools.Definition.of(name, tool.tool(), services.secrets())));
        return format.describe(definitions);
    }

    /** What each tool costs in tokens, listed directly and declared; and what the gateway's own tools cost instead. */
    public JsonNode costs(List<String> servers, AgentTools agentTools) throws InterruptedException {
        return services.secrets().redact(TokenCosts.of(survey(servers).servers(), agentTools.definitions()));
    }

    private ToolDirectory.Survey survey(List<String> servers) throws InterruptedException {
        try {
            ToolDirectory.Survey survey = services.definitions().survey(servers, ToolDirectory.PATIENT);
            survey.problems().stream().map(services.secrets()::redact).forEach(problems);
            return survey;
        } catch (Refusal e) {
            throw new IllegalArgumentException(
                    e.failure().message() + ". " + e.failure().hint(), e);
        }
    }
}
