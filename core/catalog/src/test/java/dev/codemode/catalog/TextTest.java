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

    @Test
    void whatCannotBeSeenIsSpeltOutButEmojiAndScriptsKeepTheirJoiners() {
        assertThat(Text.harmless(codePoints('a', 0x200b, 0xe0041, 'b', 0xfe0f, 0xad, 0x2028, 0x3164)))
                .isEqualTo("a\\u200b\\udb40\\udc41b\\ufe0f\\u00ad\\u2028\\u3164");
        assertThat(Text.harmless(codePoints('a', 0x200d, 0x200d, 0x645, 0x200c, 0x200c)))
                .isEqualTo("a\\u200d\\u200d" + codePoints(0x645, 0x200c) + "\\u200c");
        String kept = codePoints(0x1f469, 0x200d, 0x1f4bb, 0x2764, 0xfe0f, 0x200d, 0x1f525, 0x645, 0x200c, 0x62e);
        assertThat(Text.harmless(kept)).isEqualTo(kept);
    }

    private static String codePoints(int... points) {
        return new String(points, 0, points.length);
    }
}
