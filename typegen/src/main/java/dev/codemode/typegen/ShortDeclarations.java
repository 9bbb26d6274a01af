package dev.codemode.typegen;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import tools.jackson.databind.JsonNode;

/**
 * Shows tools as TypeScript within a number of characters for each. What does not fit is named, and can be asked for.
 *
 * <p>An instance remembers the tools that it has abridged, so trying several selections for one answer costs little
 * more than trying one. It is for one thread.
 */
public final class ShortDeclarations {
    /** For the namespace's own lines, and for the remark on what was left out. */
    private static final int FRAME_CHARS = 330;

    /** Of a tool's room, the server's instructions are counted as taking no more than this share. */
    private static final double INSTRUCTIONS_SHARE = 0.2;

    private static final int MAX_EXAMPLE_NAME_CHARS = 80;

    /** Up to this length, all of a declaration helps more than its wrong parts alone. */
    private static final int SHORT_CHARS = 1500;

    private record Request(NamedTool tool, boolean leavesOutResult, int room) {}

    private final boolean examples;
    private final IdentityHashMap<JsonNode, Definition> definitions = new IdentityHashMap<>();
    private final Map<Request, Outline> known = new HashMap<>();

    /** @param examples whether each tool comes with an example call */
    public ShortDeclarations(boolean examples) {
        this.examples = examples;
    }

    /** A tool that fits is declared as by {@link Declarations#of(Server)}. */
    public String of(Server server, ToIntFunction<NamedTool> maxChars) {
        Set<String> leftOut = ResultBudget.leftOut(server);
        List<Outline> outlines = new ArrayList<>();
        for (NamedTool tool : server.tools()) {
            int chars = maxChars.applyAsInt(tool);
            int room =
                    chars - FRAME_CHARS - (int) Math.min(server.instructions().length(), chars * INSTRUCTIONS_SHARE);
            outlines.add(
                    known.computeIfAbsent(new Request(tool, leftOut.contains(tool.identifier()), room), this::outline));
        }
        List<Signature> signatures = outlines.stream().map(Outline::signature).toList();
        Aliases aliases = new Aliases(
                Namespace.typesOf(signatures),
                Excerpt.shownBy(outlines.stream()
                        .flatMap(outline -> outline.excerpts().stream())
                        .toList()));
        String body = new Namespace(examples, leftOut).body(signatures, aliases);
        String remark = outlines.stream().allMatch(Outline::isWhole) ? "" : abridgedRemark(server, aliases);
        return Namespace.frame(server.name().path(), server.instructions(), body + remark);
    }

    /**
     * The types of this name that the server's tools use, if there are any. One whose own members do not fit in
     * {@code maxChars} is longer, since there is no other way to see those.
     */
    public static Optional<String> ofType(Server server, String name, int maxChars) {
        List<Excerpt> excerpts = TypeFinder.find(Signature.of(server.tools(), Set.of()), name).stream()
                .map(definition -> {
                    Type type = new Type.Named(definition);
                    return Excerpt.firstThatFits(type, name, Detail.FOR_TYPE, maxChars - FRAME_CHARS)
                            .orElseGet(() ->
                                    Excerpt.of(type, name, List.of(Detail.FOR_TYPE.getLast()), Integer.MAX_VALUE));
                })
                .toList();
        if (excerpts.isEmpty()) {
            return Optional.empty();
        }
        Aliases aliases = new Aliases(excerpts.stream().map(Excerpt::type).toList(), Excerpt.shownBy(excerpts));
        // The type that was asked for comes before its parts.
        String body =
                aliases.declared().reversed().stream().map(Alias::declaration).collect(joining());
        return Optional.of(Namespace.frame(
                server.name().path(),
                "",
                body + (aliases.undeclared().isEmpty() ? "" : abridgedRemark(server, aliases))));
    }

    /**
     * What a call got wrong: the whole declaration if it is short, and else the types at those places.
     *
     * @param places each the keys and indexes that lead from the argument to a value
     */
    public static String ofMistakes(NamedTool tool, List<List<String>> places) {
        Signature whole = Signature.of(List.of(tool), Set.of()).getFirst();
        if (Outline.whole(whole, SHORT_CHARS).isPresent()) {
            return Declarations.of(tool);
        }
        return ArgumentParts.describe(whole, places, SHORT_CHARS)
                + Declarations.remark("get_tool_definitions {tools: [%s]} has the other arguments."
                        .formatted(Json.quote(tool.path())));
    }

    private Outline outline(Request request) {
        Signature whole = Signature.of(request.tool(), request.leavesOutResult(), definitions);
        return Outline.whole(whole, request.room()).orElseGet(() -> Outline.abridged(whole, request.room()));
    }

    private static String abridgedRemark(Server server, Aliases aliases) {
        return Declarations.remark("Abridged. In a script, help(\"server.tool\") gives all of a tool."
                + aliases.undeclared().stream()
                        .map(name -> server.name().path() + "." + name)
                        .filter(path -> path.length() <= MAX_EXAMPLE_NAME_CHARS)
                        .findFirst()
                        .map(path ->
                                " To see a type that is only named, ask with tools: [%s]".formatted(Json.quote(path)))
                        .orElse(""));
    }
}
