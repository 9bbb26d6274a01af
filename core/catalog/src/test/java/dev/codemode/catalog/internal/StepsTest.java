package dev.codemode.catalog.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StepsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            create an invoice, finalize it and then send it     | create an invoice/finalize an invoice/send an invoice
            Please list the files of a folder; delete them      | list the files of a folder/delete the files
            create a namespace and a service                    | create a namespace/create a service
            get names and addresses, then send a letter         | get names and addresses/send a letter
            1. find the user -> ban them                        | find the user/ban the user
            """)
    void aSeriesOfCommandsIsSplit(String query, String steps) {
        assertThat(String.join("/", Steps.of(query))).isEqualTo(steps);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"list names and addresses", "my build is red, find out why", "terms and conditions", ", and", ""
            })
    void anythingElseIsOneStep(String query) {
        assertThat(Steps.of(query)).containsExactly(query);
    }
}
