package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.sandbox.Limit;
import dev.codemode.typegen.TypeFile;
import java.util.List;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/**
 * The catalogue, for a person. These wait for each server whose tools are not yet known, and tell {@code problems} of
 * any that does not answer.
 */
public record CatalogueReports(ToolDirectory directory, Definitions definitions, UserSearch search, Secrets secrets) {
    public int declarationChars() {
        return definitions.limits().get(Limit.DECLARATION_CHARS);
    }

    public void refresh() {
        directory.forgetStoredLists();
    }

    public String typeFile(List<String> servers, Consumer<String> problems) throws InterruptedException {
        ToolDirectory.Survey survey = survey(servers, problems);
        return secrets.redactDeclarations(TypeFile.of(
                definitions.withObservedResults(survey.servers()),
                List.copyOf(survey.missing().keySet())));
    }

    public boolean awaitVectors(ToolSearch.Progress progress, Consumer<String> problems) throws InterruptedException {
        return search.awaitVectors(survey(List.of(), problems).tools(), progress);
    }

    public JsonNode search(String query, int limit, Consumer<String> problems) throws InterruptedException {
        return secrets.redactDeclarations(
                definitions.hits(survey(List.of(), problems).tools(), query, limit));
    }

    public JsonNode browse(String query, int limit) throws InterruptedException {
        List<NamedTool> tools =
                directory.visible(directory.names(), ToolDirectory.BRIEF).tools();
        ArrayNode shown = Json.array();
        for (NamedTool tool : query.isBlank() ? tools : search.browse(tools, query, limit)) {
            shown.add(Definitions.describe(tool)
                    .put("readOnly", tool.tool().traits().readOnly())
                    .put("destructive", tool.tool().traits().destructive()));
        }
        return secrets.redactDeclarations(shown);
    }

    public String declaration(String path) throws InterruptedException {
        try {
            return secrets.redactDeclarations(definitions.help(path));
        } catch (Refusal e) {
            throw RequestException.notFound(secrets.redact(e.failure().message()));
        }
    }

    /** Throws {@link IllegalArgumentException} for the name of a server that is not configured. */
    public ToolDirectory.Survey survey(List<String> servers, Consumer<String> problems) throws InterruptedException {
        try {
            ToolDirectory.Survey survey = definitions.survey(servers, ToolDirectory.PATIENT);
            survey.problems().stream().map(secrets::redact).forEach(problems);
            return survey;
        } catch (Refusal e) {
            throw new IllegalArgumentException(
                    e.failure().message() + ". " + e.failure().hint(), e);
        }
    }
}
