package dev.codemode.connectors;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.process.ArgumentTemplate;
import dev.codemode.connectors.process.CommandSource;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the {@code commands} of an entry: programs that are tools. */
final class CommandTools {
    /** After one of these signs, braces are the program's own, as in git's {@code @{upstream}}. */
    private static final Pattern LIKE_A_PLACEHOLDER = Pattern.compile("(?<![%^@${\\\\])\\{([A-Za-z_]\\w*+)}");

    private CommandTools() {}

    static List<CommandSource.Program> read(Section commands, Variables variables) {
        return commands.keys().stream()
                .filter(name -> !name.isEmpty())
                .map(name -> read(name, commands.get(name).required(), variables))
                .toList();
    }

    private static CommandSource.Program read(String name, Section command, Variables variables) {
        command.expectKeys(List.of(
                "description",
                "command",
                "stdin",
                "exitCodes",
                "literal",
                "inputSchema",
                "outputSchema",
                "readOnly",
                "idempotent",
                "destructive"));
        Section schema = command.get("inputSchema");
        List<List<String>> groups = command.get("command").required().elements().stream()
                .map(part -> part.node().isArray() ? part.elements() : List.of(part))
                .map(words -> words.stream()
                        .map(word -> variables.expandWord(word.required().text().orElse("")))
                        .toList())
                .toList();
        ArgumentTemplate template =
                new ArgumentTemplate(groups, Set.copyOf(schema.get("properties").keys()));
        String stdin = command.get("stdin").string().orElse("");
        check(command, template, stdin);
        Predicate<String> marked = key -> command.get(key).bool().orElse(false);
        Tool tool = new Tool(
                name,
                command.get("description").string().orElse(""),
                schema.keys().isEmpty() ? Json.object().put("type", "object") : schema.node(),
                command.get("outputSchema").keys().isEmpty()
                        ? null
                        : command.get("outputSchema").node(),
                new Tool.Traits(marked.test("readOnly"), marked.test("idempotent"), marked.test("destructive")),
                markingOf(command));
        return new CommandSource.Program(tool, template, stdin, exitCodes(command.get("exitCodes")));
    }

    private static Set<Integer> exitCodes(Section codes) {
        if (codes.node().equals(Json.array())) {
            codes.problem("is empty, so every call would fail");
        }
        return codes.isPresent()
                ? codes.elements().stream()
                        .flatMap(code -> code.required().integer(0, Integer.MAX_VALUE).stream())
                        .collect(Collectors.toSet())
                : Set.of(0);
    }

    private static Tool.Marking markingOf(Section command) {
        if (command.get("destructive").isPresent()) {
            return Json.isTrue(command.get("destructive").node()) ? Tool.Marking.SOME : Tool.Marking.NOT_DESTRUCTIVE;
        }
        return command.get("readOnly").isPresent() || command.get("idempotent").isPresent()
                ? Tool.Marking.SOME
                : Tool.Marking.NONE;
    }

    private static void check(Section command, ArgumentTemplate template, String stdin) {
        List<List<String>> groups = template.groups();
        boolean namesProgram = !groups.isEmpty()
                && groups.getFirst().size() == 1
                && template.placeholdersIn(groups.getFirst().getFirst())
                        .findAny()
                        .isEmpty();
        if (command.get("command").node().isArray() && !namesProgram) {
            command.get("command").problem("must start with a program, which cannot be a placeholder");
        }
        List<String> literal = command.get("literal").strings();
        Stream.concat(groups.stream().flatMap(List::stream), Stream.of(stdin))
                .flatMap(word -> LIKE_A_PLACEHOLDER.matcher(word).results())
                .map(found -> found.group(1))
                .distinct()
                .filter(name -> !template.parameters().contains(name) && !literal.contains(name))
                .forEach(name -> command.get("command")
                        .mistake(
                                "has {%s}, which is not in inputSchema.properties and so is passed on as it is. Add it there, or to literal if that is meant"
                                        .formatted(name)));
        Set<String> used = Stream.concat(groups.stream().flatMap(List::stream), Stream.of(stdin))
                .flatMap(template::placeholdersIn)
                .collect(Collectors.toSet());
        template.parameters().stream()
                .filter(parameter -> !used.contains(parameter))
                .forEach(parameter -> command.get("inputSchema")
                        .get("properties")
                        .get(parameter)
                        .problem("is used nowhere; put {" + parameter + "} in command or stdin"));
    }
}
