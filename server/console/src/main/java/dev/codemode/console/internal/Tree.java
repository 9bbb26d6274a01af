package dev.codemode.console.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.ToolResult;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/**
 * A part of one of a run's values. A large one is shown a level at a time, and each of its branches has an address.
 *
 * @param source the run's page
 * @param call the number of the call whose value it is, or 0
 * @param pointer leads to it from the run or the call
 * @param from the first of its members that are shown. Those of a string are pieces of it
 */
public record Tree(JsonNode value, String source, int call, String pointer, int from, int to) {
    private static final int SMALL_CHARS = 4000;
    private static final int INLINE_CHARS = 160;
    private static final int PIECE_CHARS = 20_000;
    private static final int MEMBERS = 50;
    private static final Pattern IMAGE_TYPE = Pattern.compile("image/(png|jpeg|gif|webp|avif)");

    /** A member, or a range of them. One that is not inline is loaded when it is opened. */
    public record Branch(String label, String summary, Tree tree, boolean isInline) {}

    /** The field of a run, or of its call of that number. */
    public static Tree of(String run, int call, JsonNode holder, String pointer) {
        JsonNode shown =
                call == 0 ? holder : Json.object().setAll(holder.asObject()).set("result", resultOf(holder));
        return new Tree(shown.at(pointer), "/runs/" + encoded(run), call, pointer, 0, Integer.MAX_VALUE);
    }

    public Tree range(int first, int end) {
        return new Tree(value, source, call, pointer, first, end);
    }

    public boolean isImage() {
        return isImage(value);
    }

    /** Only a format that can hold no script. */
    public String imageAddress() {
        return "data:%s;base64,%s".formatted(Json.text(value.path("mimeType")), Json.text(value.path("data")));
    }

    /** Whether {@link #text} is all of it. */
    public boolean isSmall() {
        return from == 0 && weight(value) <= (value.isContainer() ? SMALL_CHARS : PIECE_CHARS) && !hasImage(value);
    }

    public String text() {
        return ValueText.of(
                value.isString()
                        ? Json.string(value.stringValue().substring(startOfPiece(from), startOfPiece(from + 1L)))
                        : value);
    }

    /** The first members of its range, and then ranges for the rest. */
    public List<Branch> branches() {
        int end = Math.min(to, size());
        int rest = (int) Math.min(end, (long) from + (value.isString() ? 1 : MEMBERS));
        List<Branch> branches = new ArrayList<>();
        if (value.isArray()) {
            IntStream.range(from, rest).forEach(i -> branches.add(member(String.valueOf(i), value.path(i))));
        }
        value.propertyStream()
                .skip(from)
                .limit(Math.max(0, rest - from))
                .forEach(member -> branches.add(member(member.getKey(), member.getValue())));
        int step = value.isString() ? 1 : MEMBERS;
        while ((end - rest) / step > MEMBERS) {
            step *= 10;
        }
        for (int first = rest; first < end; first += step) {
            int last = Math.min(end, first + step);
            String label = value.isString()
                    ? "From character " + Words.number(startOfPiece(first))
                    : Words.number(first) + " to " + Words.number(last - 1L);
            branches.add(new Branch(label, "", range(first, last), false));
        }
        return branches;
    }

    public String summary() {
        return value.isArray()
                ? Words.count(value.size(), "item")
                : value.isObject()
                        ? Text.harmless(Text.start(
                                value.propertyStream()
                                        .limit(8)
                                        .map(Tree::glimpse)
                                        .collect(joining(", ")),
                                100))
                        : Words.count(value.asString("").length(), "character");
    }

    public String address() {
        return "%s/value?call=%d&at=%s&from=%d&to=%d#value".formatted(source, call, encoded(pointer), from, to);
    }

    public String downloadAddress() {
        return "%s/download?call=%d&at=%s".formatted(source, call, encoded(pointer));
    }

    private Branch member(String key, JsonNode member) {
        Tree tree = new Tree(
                member, source, call, pointer + "/" + key.replace("~", "~0").replace("/", "~1"), 0, Integer.MAX_VALUE);
        int weight = weight(member);
        return new Branch(
                Text.harmless(Text.start(key, INLINE_CHARS)),
                tree.summary(),
                tree,
                weight <= INLINE_CHARS || (weight <= SMALL_CHARS && hasImage(member)));
    }

    private int size() {
        return value.isString() ? Math.ceilDiv(value.stringValue().length(), PIECE_CHARS) : value.size();
    }

    /** Never between the halves of a pair. */
    private int startOfPiece(long piece) {
        String text = value.stringValue();
        int start = (int) Math.min(text.length(), piece * PIECE_CHARS);
        return start > 0 && start < text.length() && Character.isLowSurrogate(text.charAt(start)) ? start + 1 : start;
    }

    /** What the call was answered with, without MCP's envelope if it is only text. */
    private static JsonNode resultOf(JsonNode call) {
        ToolResult result = new ToolResult(call.path("result"));
        JsonNode blocks = result.raw().path("content");
        if (!blocks.valueStream().allMatch(block -> block.path("text").isString())) {
            return blocks;
        }
        return result.structured().orElseGet(() -> blocks.isEmpty() ? result.raw() : Json.parseOrString(result.text()));
    }

    private static String glimpse(Map.Entry<String, JsonNode> member) {
        return Text.start(member.getKey(), 30)
                + (member.getValue().isContainer()
                        ? ""
                        : ": " + Text.start(member.getValue().asString("null"), 30));
    }

    /** About how many characters it takes, or else some number above what is small. */
    private static int weight(JsonNode value) {
        if (!value.isContainer()) {
            return value.asString("").length() + 2;
        }
        int weight = 2;
        for (Iterator<JsonNode> members = value.iterator();
                members.hasNext() && weight <= SMALL_CHARS && !isImage(value); ) {
            weight += weight(members.next()) + (value.isObject() ? 12 : 2);
        }
        return weight;
    }

    private static boolean hasImage(JsonNode value) {
        return isImage(value) || value.valueStream().anyMatch(Tree::hasImage);
    }

    private static boolean isImage(JsonNode value) {
        return Json.text(value.path("type")).equals("image")
                && IMAGE_TYPE.matcher(Json.text(value.path("mimeType"))).matches()
                && value.path("data").isString();
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8);
    }
}
