package dev.codemode.runtime.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CalledNamesTest {
    @Test
    void serversAreFoundWhereverTheyAreCalledAndVariablesAreNot() {
        assertThat(CalledNames.in("""
        const memory = [], both = await Promise.all([shop.list(), mail["get-all"]({})])
        memory.push(both.flat().map(notes => notes.trim()), page.github.get())
        """)).containsExactly("Promise", "shop", "mail", "both");
    }
}
