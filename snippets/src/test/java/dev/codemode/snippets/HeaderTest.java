package dev.codemode.snippets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.testing.Fuzzer;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderTest {
    private static final String SOURCE = """
            // @name: open-bugs
            // @description: Lists bugs
            // @input: {"type": "object",
            //   "properties": {"repo": {"const": "a b"}}}
            // @tags: bugs, weekly
            return arg.repo
            """;

    @ParameterizedTest
    @ValueSource(strings = {"\u00A0", "\u202F", "\u3000", "\u200B"})
    void anOddSpaceInAHeaderIsASpaceButStaysInAValueAndInTheCode(String space) {
        Header header = Header.of(SOURCE.replace(" ", space));

        assertThat(header.name()).isEqualTo("open-bugs");
        assertThat(header.description()).isEqualTo("Lists bugs");
        assertThat(header.tags()).containsExactly("bugs", "weekly");
        assertThat(header.inputSchema().at("/properties/repo/const").stringValue())
                .isEqualTo("a" + space + "b");
        assertThat(header.body()).isEqualTo("return" + space + "arg.repo");
    }

    @Test
    void anOddSpaceSeparatesTagsInQuotesToo() {
        assertThat(Header.of("// @tags: \"bugs\u00A0weekly\"\n1").tags()).containsExactly("bugs", "weekly");
    }

    @Test
    void aStoredSnippetWhoseOddLineWasIgnoredStillOpens() {
        String stored = "// @name: plain\n//\u00A0@name: ignored\nreturn 1\n";

        assertThatThrownBy(() -> Header.of(stored)).hasMessageContaining("given twice");
        assertThat(Header.ofStored(stored).name()).isEqualTo("plain");
    }

    @Test
    void anyTextGivesAHeaderThatSurvivesWritingOrAnErrorWithItsLine() throws InterruptedException {
        new Fuzzer(
                        List.of(SOURCE, "```js\n#!/bin/x\n// a note\n//@name a\n\nreturn 1\n```\n"),
                        "//",
                        "// @input: ",
                        "// @description: ",
                        "@name",
                        "```",
                        "\n//")
                .run(2000, text -> {
                    Optional<Header> header;
                    try {
                        header = Header.find(text);
                    } catch (SnippetException e) {
                        assertThat(e.getMessage()).startsWith("line ").hasSizeLessThan(2000);
                        return;
                    }
                    if (header.isPresent()) {
                        Header named = header.get().withName("named");
                        assertThat(Header.of(named.source()))
                                .extracting(Header::name, Header::description, Header::input, Header::tags)
                                .containsExactly("named", named.description(), named.input(), named.tags());
                    }
                });
    }
}
