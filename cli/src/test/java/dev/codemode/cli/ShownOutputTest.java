package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

/** If this comparison were too lax, the manual could be wrong and its test still pass. */
class ShownOutputTest {
    private final ShownOutput output = new ShownOutput();

    @Test
    void allOfTheOutputMustBeShown() {
        assertThat(output.matches("a  b.\n", "a b.")).isTrue();
        assertThat(output.matches("a b.\n", "a bc")).isFalse();
        assertThat(output.matches("- rent\n", "- rent\n- rent\n")).isFalse();
        assertThat(output.matches("", "warning\n")).isFalse();
    }

    @Test
    void anEllipsisSpansLinesOnlyOnALineOfItsOwn() {
        assertThat(output.matches("took … ms\n", "took 12 ms\n")).isTrue();
        assertThat(output.matches("took … ms\n", "took 12 ms\nand 3 ms\n")).isFalse();
        assertThat(output.matches("first\n…\nlast\n", "first\na\nb\nlast\n")).isTrue();
    }

    @Test
    void aStandInKeepsTheValueThatWasFirstPrinted() {
        assertThat(output.matches("r_shown000 r_shown000", "r_real0000 r_other000"))
                .isFalse();
        assertThat(output.matches("r_shown000 r_shown000", "r_real0000 r_real0000"))
                .isTrue();
        assertThat(output.matches("r_shown000", "r_other000")).isFalse();
        assertThat(output.withRealValues("approve r_shown000")).isEqualTo("approve r_real0000");
    }

    @Test
    void aCommandCannotUseAnAddressThatNoServerHasPrinted() {
        assertThatThrownBy(() -> output.withRealValues("curl http://127.0.0.1:3000/"))
                .hasMessage("no earlier example has printed 127.0.0.1:3000");
    }
}
