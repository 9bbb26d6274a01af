package dev.codemode.catalog.internal;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolSource;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolGroupsTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", textBlock = """
            GetCharges PostChargesCharge GetCustomers DeleteCustomersCustomer GetBalance ==> charges:2 customers:2 other:1
            get_issue list_issues create-issue list_branches get_branch ==> branches:2 issues:3
            acme_get_page acme_add_page acme_list_spaces acme_get_space ==> page:2 spaces:2
            a@Pull-Requests b@pull_requests c@Issues get_x put_x get_y ==> Issues:1 Pull_Requests:2 other:1 x:2
            get_pet@default add_pet@default get_shop@default put_shop@default ==> pet:2 shop:2
            tool_1 tool_2 ==> other:2
            """)
    void toolsGoByTheirTagsOrElseByTheSubjectsOfTheirNames(String namesAndTags, String groups) {
        List<Tool> tools = Stream.of(namesAndTags.split(" ", -1))
                .map(word -> (word + "@").split("@", -1))
                .map(parts -> new Tool(parts[0], "", Json.object(), null, Tool.Traits.UNMARKED).inGroup(parts[1]))
                .toList();
        Server server = Server.of(new ServerName("s", "s"), new ToolSource.Listing("", tools));

        assertThat(ToolGroups.of(server).entrySet().stream()
                        .map(group -> group.getKey() + ":" + group.getValue().size())
                        .collect(joining(" ")))
                .isEqualTo(groups);
    }
}
