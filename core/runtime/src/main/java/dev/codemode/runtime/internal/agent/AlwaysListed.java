package dev.codemode.runtime.internal.agent;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.BuiltIn;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.Limit;
import dev.codemode.typegen.ShortDeclarations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What an agent is always told: the instructions, and the definitions of two tools. They hold nothing that is learned from
 * runs, so they change only when the catalogue does, and a client's prompt cache survives.
 */
public record AlwaysListed(ToolDirectory directory, Secrets secrets) {
    /** For all of it together, by an estimate that errs high by some 15%. Counted, it is under 650. */
    private static final int MAX_TOKENS = 700;

    /** The names of servers get this many in the instructions and the description together. */
    private static final int NAME_TOKENS = 120;

    /** Of those, the description keeps this many, for clients that ignore instructions. */
    private static final int MIN_DESCRIBED_NAME_TOKENS = 30;

    private static final Pattern THIRD_CONSONANT = Pattern.compile("(?i)(?<=[a-z&&[^aeiouy]]{2})[a-z&&[^aeiouy]]");
    private static final String ADVICE =
            Text.resource(AlwaysListed.class, "instructions.md").strip();

    /** No more than this could fit, so a larger catalogue is not even looked at. */
    private static final int MAX_DECLARED = 20;

    /** How long the first list waits for servers that have never been seen. */
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    /** Starts no server, and waits for none. */
    String instructions() {
        List<String> names = names();
        return names.isEmpty()
                ? "No servers are configured. execute_code runs JavaScript."
                : "This gateway has the servers %s. %s".formatted(namesInInstructions(names), ADVICE);
    }

    /** A catalogue that is small enough is declared right here, which saves the agent a round trip. */
    List<ToolDefinition> definitions() throws InterruptedException {
        if (!directory.names().isEmpty() && directory.names().size() <= MAX_DECLARED) {
            ToolDirectory.Survey survey = directory.visibleSoFar(directory.names(), PATIENCE);
            if (survey.missing().isEmpty() && survey.tools().size() <= MAX_DECLARED) {
                List<ToolDefinition> declared = with(survey.servers().stream()
                        .filter(server -> !server.tools().isEmpty())
                        .map(server ->
                                new ShortDeclarations(false).of(server, _ -> Limit.DECLARATION_CHARS.defaultValue()))
                        .collect(joining())
                        .strip());
                String json =
                        Json.write(declared.stream().map(ToolDefinition::toMcp).toList());
                if (declared.getFirst().isShortEnough() && Text.estimateTokens(json + instructions()) < MAX_TOKENS) {
                    return declared;
                }
            }
        }
        List<String> names = names();
        return with("Look tools up with get_tool_definitions first. "
                + (names.isEmpty()
                        ? "No servers are configured."
                        : "The servers are %s."
                                .formatted(listed(names, NAME_TOKENS - tokensOf(namesInInstructions(names))))));
    }

    private List<String> names() {
        return directory.namesInUse().stream()
                .map(name -> secrets.redactDeclarations(name.path()))
                .toList();
    }

    private static String namesInInstructions(List<String> names) {
        return listed(names, NAME_TOKENS - MIN_DESCRIBED_NAME_TOKENS);
    }

    private static String listed(List<String> names, int maxTokens) {
        List<String> shown = new ArrayList<>();
        int tokensLeft = maxTokens;
        for (String name : names) {
            int tokens = tokensOf(name + ",");
            if (tokens <= tokensLeft) {
                shown.add(name);
                tokensLeft -= tokens;
            }
        }
        int others = names.size() - shown.size();
        return String.join(", ", shown) + (others > 0 ? " and " + others + " more" : "");
    }

    /** Names are seldom words, and take more tokens than English does. */
    private static int tokensOf(String names) {
        return Text.estimateTokens(names)
                + (int) THIRD_CONSONANT.matcher(names).results().count();
    }

    private List<ToolDefinition> with(String catalogue) {
        ToolDefinition executeCode = ToolDefinition.of(BuiltIn.EXECUTE_CODE);
        String description = executeCode.description() + "\n\n" + secrets.redactDeclarations(catalogue);
        return List.of(
                new ToolDefinition(executeCode.name(), description, executeCode.inputSchema(), false),
                ToolDefinition.of(BuiltIn.GET_TOOL_DEFINITIONS));
    }
}
