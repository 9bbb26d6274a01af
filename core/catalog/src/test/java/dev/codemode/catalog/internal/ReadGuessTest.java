package dev.codemode.catalog.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadGuessTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            list_orders        | ''                                              | {}
            shopGetURLInfo     | ''                                              | {}
            order_read         | Get one order. To change it, use update_order.  | {}
            get_commit         | Get a commit, with its comments and labels      | {}
            get_update_status  | Get the status of an update                     | {}
            commit_list        | Lists commits                                   | {}
            web_search         | Performs a web search                           | {}
            forecast           | This tool returns tomorrow's weather            | {}
            forecast           | A weather tool for retrieving forecasts         | {}
            disk_status        | ''                                              | {}
            query              | Run a read-only SQL query                       | {"sql": {}}
            orders_read        | Get orders                                      | {"method": {"enum": ["get", "get_comments"]}}
            list_orders        | List orders                                     | "broken"
            """)
    void theseRead(String name, String description, String properties) {
        assertThat(ReadGuess.plainlyReads(tool(name, description, properties))).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            frobnicate         | ''                                              | {}
            123                | ''                                              | {}
            mark_all_read      | ''                                              | {}
            add_to_list        | ''                                              | {}
            post_list          | ''                                              | {}
            list_push          | Push a value onto a list                        | {}
            get_or_create_user | Get a user                                      | {}
            search_replace     | Search a text                                   | {}
            find_and_merge     | Find duplicates                                 | {}
            update_status      | Returns the new status                          | {}
            search_feedback    | Send feedback on a search                       | {}
            get_user           | Get a user. Creates one if there is none.       | {}
            read_mail          | Read a message. This marks it as read.          | {}
            get_next_job       | Get the next job and removes it from the queue  | {}
            get_report         | Get a report. It is saved to a file.            | {}
            tabs               | List, open or close tabs                        | {}
            checkout           | Analyze the basket and transfer money           | {}
            check_in           | Check in a guest                                | {}
            git_fetch          | Fetch from a remote                             | {}
            query              | Run a SQL query                                 | {"sql": {}}
            query              | Query the database                              | {"query": {"description": "The SQL query"}}
            query              | Query the database, unless in read-only mode    | {"sql": {}}
            fetch              | Fetch a URL                                     | {"method": {"enum": ["GET", "POST"]}}
            list_tool          | Work with lists                                 | {"action": {"enum": ["get", "clear"]}}
            get_page           | Get a page                                      | {"outputPath": {}}
            get_page           | Get a page                                      | {"to": {"description": "The file to save it in"}}
            find_orphans       | Find orphans                                    | {"dry_run": {}}
            """)
    void theseMayWrite(String name, String description, String properties) {
        assertThat(ReadGuess.plainlyReads(tool(name, description, properties))).isFalse();
    }

    private static Tool tool(String name, String description, String properties) {
        return new Tool(
                name, description, Json.object().set("properties", Json.parse(properties)), null, Tool.Traits.UNMARKED);
    }
}
