package dev.codemode.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TextTest {
    @Test
    void aStartEndsBetweenCharacters() {
        assertThat(Text.start("a😀b", 0)).isEqualTo("…");
        assertThat(Text.start("a😀b", 2)).isEqualTo("a…");
        assertThat(Text.start("a😀b", 3)).isEqualTo("a😀…");
        assertThat(Text.start("a😀b", 4)).isEqualTo("a😀b");
    }
}
