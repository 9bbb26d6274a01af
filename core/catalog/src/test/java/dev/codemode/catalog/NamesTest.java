package dev.codemode.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamesTest {

    @ParameterizedTest
    @CsvSource({"list-rows, list_rows", "3d.render, _3d_render", "delete, delete_", "größe, größe", "a b/c, a_b_c"})
    void anyNameBecomesAnIdentifier(String name, String identifier) {
        assertThat(Identifiers.clean(name)).isEqualTo(identifier);
    }

    @Test
    void aValidNameKeepsItselfWhateverTheOrder() {
        List<String> names = List.of("add-row", "add_row", "add.row", "add_row_2");
        Map<String, String> expected =
                Map.of("add-row", "add_row_3", "add.row", "add_row_4", "add_row", "add_row", "add_row_2", "add_row_2");
        assertThat(Identifiers.allocate(names)).isEqualTo(expected);
        assertThat(Identifiers.allocate(names.reversed())).isEqualTo(expected);
    }

    @Test
    void aToolIsFoundByItsNameItsIdentifierOrAnotherStyle() {
        Server server = server("list-issues", "add-row", "add_row");
        assertThat(server.find("listIssues")).extracting(NamedTool::path).containsExactly("s.list_issues");
        assertThat(server.find("add-row")).extracting(NamedTool::path).containsExactly("s.add_row_2");
        assertThat(server.find("add_row")).extracting(NamedTool::exactPath).containsExactly("s.add_row");
        assertThat(server.find("addRow")).hasSize(2);
    }

    @Test
    void aServerWithAReservedNameIsUnderTools() {
        assertThat(ServerName.allocate(List.of("JSON", "help", "fetch", "my server")))
                .extracting(ServerName::path)
                .containsExactly("tools.JSON", "tools.help", "fetch", "my_server");
    }

    @Test
    void onlyANearNameIsSuggested() {
        assertThat(Spelling.nearest("lsit_issues", List.of("list_users", "list_issues")))
                .contains("list_issues");
        assertThat(Spelling.nearest("deploy", List.of("list_users", "list_issues")))
                .isEmpty();
    }

    @Test
    void failingThatTheNameWithTheMostOfItsWordsIs() {
        assertThat(Spelling.sharingWords(
                        "newIssuesComment", List.of("list_issues", "comment_on_issue", "ping"), name -> name))
                .contains("comment_on_issue");
    }

    @ParameterizedTest
    @CsvSource({
        "a.*, a.b, true",
        "a.*, ab, false",
        "*_x*y, a_x_xzy, true",
        "a?c, abc, true",
        "a?c, ac, false",
        "*, '', true"
    })
    void globsMatchWholeTexts(String pattern, String text, boolean matches) {
        assertThat(new Glob(pattern).matches(text)).isEqualTo(matches);
    }

    private static Server server(String... names) {
        List<Tool> tools = Stream.of(names)
                .map(name -> new Tool(name, "", Json.object(), null, Tool.Traits.UNMARKED))
                .toList();
        return Server.of(new ServerName("s", "s"), new ToolSource.Listing("", tools));
    }
}
