package dev.codemode.cli.internal.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TableTest {
    @Test
    void aSummaryEndsBetweenCharacters() {
        assertThat(Table.summary("😀".repeat(50))).isEqualTo("😀".repeat(50));
        assertThat(Table.summary("😀".repeat(51))).isEqualTo("😀".repeat(49) + "…");
    }
}
