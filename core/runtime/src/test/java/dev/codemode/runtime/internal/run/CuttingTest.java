package dev.codemode.runtime.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.runtime.internal.common.JsonValues;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Tag("slow")
class CuttingTest {

    @Provide
    Arbitrary<JsonNode> values() {
        return JsonValues.upToDepth(3, 400, 12);
    }

    @Property(seed = "1", tries = 300)
    void aCutValueFitsAndIsAPrefixOfTheSameShape(
            @ForAll("values") JsonNode value, @ForAll @IntRange(min = 40, max = 3000) int maxChars) {
        JsonNode cut = JsonCutter.cut(value, maxChars);
        assertThat(Json.write(cut)).hasSizeLessThanOrEqualTo(maxChars);
        assertThat(cut.equals(value)).isEqualTo(Json.write(value).length() <= maxChars);
        assertIsPrefix(cut, value);
    }

    @Property(seed = "2", tries = 300)
    void aWholeReplyFits(
            @ForAll("values") JsonNode value,
            @ForAll("values") JsonNode other,
            @ForAll boolean ok,
            @ForAll @IntRange(min = 500, max = 3000) int maxChars) {
        ObjectNode reply = Json.object().put("ok", ok).put("run", "r_12345678").put("session", "s".repeat(100));
        if (ok) {
            reply.put("index", 1_000_000).set("result", value);
        } else {
            reply.putObject("error")
                    .put("code", "APPROVAL_REQUIRED")
                    .put("message", other.toString())
                    .put("hint", value.toString())
                    .put("line", 1000)
                    .set("data", value);
        }
        List.of("logs", "warnings")
                .forEach(field -> reply.putArray(field).add(other.toString()).add("line"));
        List.of("calls", "pending")
                .forEach(field ->
                        reply.putArray(field).addObject().put("tool", "a.b").set("args", other));

        String text = ReplyFitter.fit(reply, maxChars);
        JsonNode fitted = Json.parse(text);
        assertThat(text).hasSizeLessThanOrEqualTo(maxChars);
        assertThat(fitted.has("truncated")).isEqualTo(Json.write(reply).length() > maxChars);
        assertThat(ok ? fitted.has("result") : fitted.path("error").has("message"))
                .isTrue();
        assertIsPrefix(fitted.path("result"), reply.path("result"));
    }

    private static void assertIsPrefix(JsonNode cut, JsonNode whole) {
        assertThat(cut.getNodeType()).isEqualTo(whole.getNodeType());
        if (cut.isString()) {
            assertThat(whole.stringValue()).startsWith(cut.stringValue().replace("…", ""));
        } else if (cut.isArray()) {
            IntStream.range(0, cut.size()).forEach(i -> assertIsPrefix(cut.get(i), whole.get(i)));
        } else if (cut.isObject()) {
            cut.forEachEntry((key, member) -> assertIsPrefix(member, whole.get(key)));
        } else {
            assertThat(cut).isEqualTo(whole);
        }
    }
}
