package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.Section;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** What a policy rule asks of one value among a call's arguments. */
public sealed interface ValueCondition permits ValueCondition.Matching, FolderCondition, RangeCondition {

    enum Verdict {
        MET,
        NOT_MET,
        /** It depends on how the server reads the value. That is enough to restrict a call, but not to allow one. */
        DOUBTFUL
    }

    /** The value as text, or as JSON if it is no string, matches a glob. */
    record Matching(Glob glob) implements ValueCondition {
        @Override
        public Verdict judge(JsonNode value) {
            return glob.matches(value.isString() ? value.stringValue() : Json.write(value))
                    ? Verdict.MET
                    : Verdict.NOT_MET;
        }
    }

    Verdict judge(JsonNode value);

    /**
     * Reads one condition or a list, of which a value has to meet any one.
     *
     * @param userHome what {@code ~} stands for
     */
    static List<ValueCondition> read(Section section, String userHome) {
        List<Section> alternatives = section.node().isArray() ? section.elements() : List.of(section);
        return alternatives.stream().flatMap(one -> readOne(one, userHome)).toList();
    }

    private static Stream<ValueCondition> readOne(Section section, String userHome) {
        if (!section.node().isObject()) {
            return section.text().stream().map(glob -> new Matching(new Glob(glob)));
        }
        section.allowOnly(List.of("under", "min", "max"));
        boolean isFolder = section.get("under").isPresent();
        boolean isRange = section.get("min").isPresent() || section.get("max").isPresent();
        if (isFolder == isRange) {
            section.problem("must have either under, or min and/or max. For a nested argument, use a dotted path");
            return Stream.empty();
        }
        return isFolder
                ? FolderCondition.read(section.get("under"), userHome).stream().map(ValueCondition.class::cast)
                : Stream.of(RangeCondition.read(section));
    }
}
