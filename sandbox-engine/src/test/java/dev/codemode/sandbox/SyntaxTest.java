package dev.codemode.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SyntaxTest {
    private static final String SCRIPT =
            "const repo = 'a'; const rows = await up.list({repo, n: 1}); return rows.filter(r => r.id > 2)";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "// a note\nconst name = \"b\"\nconst all = await up.list({ repo: name, n: -5.5 })\nreturn all.filter((x) => x.id > 0);",
                "const repo: string = `c`; const rows = await up.list({repo, n: [1, 2]}); return rows.filter((repo: any) => repo.id > 9)"
            })
    void literalsLocalNamesLayoutAndTypesAreNoPartOfAShape(String code) {
        assertThat(syntax(code).shape()).isEqualTo(syntax(SCRIPT).shape());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "up.list>up.drop",
                "n: 1>m: 1",
                "r.id>r.ID",
                "r.id >>r.id <",
                "r => r.id>r => repo.id",
                "await up>up"
            })
    void everythingElseIs(String change) {
        int split = change.lastIndexOf('>', change.contains("=>") ? change.indexOf(">r =>") : change.length());
        assertThat(syntax(SCRIPT.replace(change.substring(0, split), change.substring(split + 1)))
                        .shape())
                .isNotEqualTo(syntax(SCRIPT).shape());
    }

    @Test
    void eachLiteralHasItsTextItsValueAndTheNameThatItFeeds() {
        String code =
                "const tags = ['a', 'b'], n = - 2; up.f({q: `is:${n} x\\n`, 'k': \"\\\"\", t: `p`}); rows.filter(r => r.age > 1e3 && r.title.includes('z')).slice(0)";
        Syntax syntax = syntax(code);
        assertThat(syntax.literals())
                .extracting(literal -> literal.name() + " " + literal.text() + " " + literal.json())
                .containsExactly(
                        "tags ['a', 'b'] [\"a\",\"b\"]",
                        "n - 2 -2",
                        "q is: \"is:\"",
                        "q  x\\n \" x\\u000a\"",
                        "k \"\\\"\" \"\\u0022\"",
                        "t `p` \"p\"",
                        "age 1e3 1000",
                        "title 'z' \"z\"",
                        "limit 0 0");
        assertThat(syntax.callees()).containsExactly("rows.filter", "up.f");
        assertThat(syntax.processesData()).isTrue();
    }

    @Test
    void parsingRunsNothing() {
        assertThat(Scripts.shared().parse("console.log(1); for (;;) {}").logs()).isEmpty();
        assertThat(Scripts.failure(Scripts.shared().parse("1\n/(/.test('')")).code())
                .isEqualTo(ErrorCode.SYNTAX_ERROR);
    }

    private static Syntax syntax(String code) {
        Syntax syntax = Scripts.shared().parse(code).syntax();
        assertThat(syntax.shape()).isNotEmpty();
        return syntax;
    }
}
