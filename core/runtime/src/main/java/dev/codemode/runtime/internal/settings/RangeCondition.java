package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.Section;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** A number within bounds, which count as within. */
record RangeCondition(Optional<BigDecimal> min, Optional<BigDecimal> max) implements ValueCondition {
    /** Parsers disagree on any other spelling: "1e3" is 1 to some, and "010" is 8. */
    private static final Pattern PLAIN_NUMBER = Pattern.compile("-?(0|[1-9][0-9]{0,999})(\\.[0-9]{1,1000})?");

    static RangeCondition read(Section section) {
        RangeCondition range = new RangeCondition(readBound(section.get("min")), readBound(section.get("max")));
        if (range.min.isPresent() && !range.includes(range.min.get())) {
            section.problem("has a min that is above its max");
        }
        return range;
    }

    @Override
    public Verdict judge(JsonNode value) {
        if (value.isNull()) {
            return Verdict.NOT_MET;
        }
        Optional<BigDecimal> number = value.isString()
                ? Optional.of(value.stringValue())
                        .filter(PLAIN_NUMBER.asMatchPredicate())
                        .map(BigDecimal::new)
                : value.isNumber() ? value.decimalValueOpt() : Optional.empty();
        return number.map(this::judge).orElse(Verdict.DOUBTFUL);
    }

    /** Most servers round a number to a double, which can carry it onto a bound. */
    private Verdict judge(BigDecimal number) {
        if (includes(number)) {
            return Verdict.MET;
        }
        double rounded = number.doubleValue();
        boolean roundsIn = min.map(bound -> rounded >= bound.doubleValue()).orElse(true)
                && max.map(bound -> rounded <= bound.doubleValue()).orElse(true);
        return roundsIn ? Verdict.DOUBTFUL : Verdict.NOT_MET;
    }

    private boolean includes(BigDecimal number) {
        return min.map(bound -> number.compareTo(bound) >= 0).orElse(true)
                && max.map(bound -> number.compareTo(bound) <= 0).orElse(true);
    }

    private static Optional<BigDecimal> readBound(Section bound) {
        if (bound.node().isNumber()) {
            return bound.node().decimalValueOpt();
        }
        if (bound.isPresent()) {
            bound.problem("must be a number");
        }
        return Optional.empty();
    }
}
