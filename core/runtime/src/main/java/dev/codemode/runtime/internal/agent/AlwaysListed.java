package dev.codemode.runtime.internal.agent;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.BuiltIn;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tools.ToolResolver;
import dev.codemode.typegen.Declarations;
import java.time.Duration;
import java.util.List;

/**
 * The definitions of the two tools that are always listed. They hold nothing that is learned from runs, so they change
 * only when the catalogue does, and a client's prompt cache survives.
 */
public record AlwaysListed(ToolDirectory directory, Secrets secrets) {
    private static final int MAX_TOKENS = 700;

    /** No more than this could fit, so a larger catalogue is not even looked at. */
    private static final int MAX_DECLARED = 20;

    /** How long the first list waits for servers that have never been seen. */
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    /** A catalogue that is small enough is declared right here, which saves the agent a round trip. */
    List<ToolDefinition> definitions() throws InterruptedException {

        if (!directory.names().isEmpty() && directory.names().size() <= MAX_DECLARED) {
            ToolDirectory.Survey survey = directory.visibleSoFar(directory.names(), PATIENCE);
            if (survey.missing().isEmpty() && survey.tools().size() <= MAX_DECLARED) {
                List<ToolDefinition> declared = with(survey.servers().stream()
                        .map(Declarations::of)
                        .collect(joining())
                        .strip());
                if (Text.estimateTokens(Json.write(
                                declared.stream().map(ToolDefinition::toMcp).toList()))
                        < MAX_TOKENS) {
                    return declared;
                }
            }
        }
        return with("Look tools up with get_tool_definitions first. " + new ToolResolver(directory).listServers());
    }

    private List<ToolDefinition> with(String catalogue) {
        ToolDefinition executeCode = ToolDefinition.of(BuiltIn.EXECUTE_CODE);
        String description = executeCode.description() + "\n\n" + secrets.redact(catalogue);
        return List.of(
                new ToolDefinition(executeCode.name(), description, executeCode.inputSchema(), false),
                ToolDefinition.of(BuiltIn.GET_TOOL_DEFINITIONS));
    }
}
