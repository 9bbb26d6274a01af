package dev.codemode.runtime.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.connectors.config.Section;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueRulesTest {
    private static final NamedTool TOOL =
            new NamedTool(new ServerName("s", "s"), Tool.fromMcp(Json.object().put("name", "t")), "t");

    /** Which rules a value matches: those that allow and those that restrict, only the latter, or none. */
    enum Fit {
        SURE,
        DOUBTFUL,
        NO
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "/tmp"          | "/tmp"                  | SURE
            "/tmp/"         | "//tmp/./a/../b c/"     | SURE
            "/tmp"          | "/../var/../tmp/..a"    | SURE
            "/"             | "/etc"                  | SURE
            ["/a", "/b"]    | ["/a/1", "/b/2"]        | SURE
            "~/notes"       | "/home/me/notes/a"      | SURE
            "~/notes"       | "~/notes/a"             | SURE
            "docs"          | "./docs/a.md"           | SURE
            "/tmp"          | "/tmp/../etc/passwd"    | NO
            "/tmp"          | "/tmp2/a"               | NO
            "/tmp/a"        | "/tmp"                  | NO
            "~/notes"       | "~/notes/../.ssh"       | NO
            "docs"          | "docs/../src"           | NO
            "/tmp"          | null                    | NO
            "/tmp"          | []                      | NO
            "/tmp"          | ["/tmp/a", "/etc/b"]    | DOUBTFUL
            "/tmp"          | "a.txt"                 | DOUBTFUL
            "/tmp"          | ""                      | DOUBTFUL
            "/home/me"      | "~/a"                   | DOUBTFUL
            "~/notes"       | "~/../me/notes"         | DOUBTFUL
            "~/notes"       | "~me/notes"             | DOUBTFUL
            "docs"          | "../project/docs"       | DOUBTFUL
            "docs"          | "/project/docs"         | DOUBTFUL
            "/tmp"          | "/TMP/a"                | DOUBTFUL
            "/caf\\u00e9"   | "/cafe\\u0301/a"        | DOUBTFUL
            "/tmp"          | "/tmp/.. "              | DOUBTFUL
            "/tmp"          | "/tmp/..\\\\etc"        | DOUBTFUL
            "/tmp"          | "/tmp/%2E%2E/etc"       | DOUBTFUL
            "/tmp"          | "/etc/a\\u0000/../../tmp" | DOUBTFUL
            "."             | "file:///tmp/a"         | DOUBTFUL
            "/tmp"          | {"path": "/tmp"}        | DOUBTFUL
            """)
    void underComparesNormalisedPathsAndDoubtNeverAllows(String folder, String value, Fit fit) {
        assertFit("{\"under\": " + folder + "}", value, fit);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"min": 0, "max": 100}      | 0                        | SURE
            {"min": 0, "max": 100}      | 1e2                      | SURE
            {"min": 0, "max": 100}      | "99.5"                   | SURE
            {"min": 100}                | 1e999999999              | SURE
            [{"max": -1}, "all"]        | ["all", -2]              | SURE
            {"min": 0, "max": 100}      | 100.01                   | NO
            {"min": 0, "max": 100}      | "-1"                     | NO
            {"max": 100}                | 18446744073709551617     | NO
            {"max": 100}                | 1e999999999              | NO
            {"max": 100}                | null                     | NO
            {"min": 100}                | 99.999999999999999999    | DOUBTFUL
            {"max": 9007199254740992}   | 9007199254740993         | DOUBTFUL
            {"max": 100}                | [1, 101]                 | DOUBTFUL
            {"max": 100}                | "1e3"                    | DOUBTFUL
            {"max": 100}                | "010"                    | DOUBTFUL
            {"max": 100}                | "1,000"                  | DOUBTFUL
            {"max": 100}                | "NaN"                    | DOUBTFUL
            {"max": 100}                | true                     | DOUBTFUL
            """)
    void boundsAreExactAndDoubtNeverAllows(String condition, String value, Fit fit) {
        assertFit(condition, value, fit);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                          | must have either under, or min
            {"under": "/a", "max": 1}   | must have either under, or min
            {"min": 1, "maxx": 2}       | did you mean max?
            {"min": 2, "max": 1}        | has a min that is above its max
            {"max": "100"}              | max must be a number
            {"under": []}               | must name a folder
            {"under": ""}               | must be a folder
            {"under": "../a"}           | must be a folder
            {"under": "/tmp/*"}         | without globs or placeholders
            {"under": "${HOME}/a"}      | without globs or placeholders
            """)
    void aConditionThatCannotBeMeantIsRefused(String condition, String problem) {
        assertThatThrownBy(() -> policy(condition, "deny"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(problem);
    }

    private static void assertFit(String condition, String value, Fit fit) {
        assertThat(matches(condition, "allow", value)).as("allow").isEqualTo(fit == Fit.SURE);
        assertThat(matches(condition, "ask", value)).as("ask").isEqualTo(fit != Fit.NO);
        assertThat(matches(condition, "deny", value)).as("deny").isEqualTo(fit != Fit.NO);
    }

    private static boolean matches(String condition, String action, String value) {
        Policy policy = policy(condition, action);
        return policy.rules().contains(policy.ruleFor(TOOL, Json.parse("{\"v\": " + value + "}")));
    }

    private static Policy policy(String condition, String action) {
        Section rules = Section.root(Json.parse(
                "[{\"match\": \"s.t\", \"args\": {\"v\": %s}, \"action\": \"%s\"}]".formatted(condition, action)));
        Policy policy = Policy.read(rules, false, "/home/me");
        var _ = rules.finish("test");
        return policy;
    }
}
