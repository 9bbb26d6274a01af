package dev.codemode.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                                | false | true
            {"title": "T", "openWorldHint": true}             | false | true
            {"destructiveHint": "false"}                      | false | true
            {"readOnlyHint": false}                           | true  | true
            {"idempotentHint": true}                          | true  | true
            {"destructiveHint": true}                         | true  | true
            {"destructiveHint": false}                        | true  | false
            {"readOnlyHint": true}                            | true  | false
            {"readOnlyHint": true, "destructiveHint": false}  | true  | false
            """)
    void silenceIsToldFromANoAndSurvivesBeingStored(String annotations, boolean isMarked, boolean isRisky) {
        Tool tool = annotated(annotations);

        assertThat(tool.isMarked()).isEqualTo(isMarked);
        assertThat(tool.isRisky()).isEqualTo(isRisky);
        assertThat(Tool.fromMcp(tool.toMcp())).isEqualTo(tool);
        assertThat(tool.withObservedResult(Json.object()).marking()).isEqualTo(tool.marking());
    }

    @Test
    void traitsThatAreSetLaterCountAsMarks() {
        assertThat(annotated("{}").withTraits(Tool.Traits.UNMARKED).isMarked()).isFalse();
        assertThat(annotated("{}").withTraits(Tool.Traits.READ_ONLY).isMarked()).isTrue();
        assertThat(annotated("{\"destructiveHint\": false}")
                        .withTraits(new Tool.Traits(false, false, true))
                        .marking())
                .isEqualTo(Tool.Marking.SOME);
    }

    private static Tool annotated(String annotations) {
        return Tool.fromMcp(Json.object().put("name", "t").set("annotations", Json.parse(annotations)));
    }
}
