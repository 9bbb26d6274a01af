package dev.codemode.catalog.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collection;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With the real model. The pairs are model-labelled. */
class JobQueryTest {
    private static final ToolSearch SEARCH = new ToolSearch(new VectorStore() {
        @Override
        public Map<String, float[]> load(Collection<String> hashes) {
            return Map.of();
        }

        @Override
        public void save(Map<String, float[]> vectors) {}
    });

    @AfterAll
    static void close() {
        SEARCH.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Count orders by status for given users | count the orders of users u4, u5 by status   | same
            Count orders by status for given users | how many orders does each user have per status | same
            Count orders by status for given users | get users and their orders with status       | same
            Count orders by status for given users | order counts by status                       | same
            Count orders by status for given users | get order                                    | other
            Count orders by status for given users | get user details                             | other
            Count orders by status for given users | count tickets by status                      | close
            Count pending orders by user           | count delivered orders by user               | close
            Count pending orders                   | cancel pending orders                        | other
            Count cancelled orders                 | cancel orders                                | other
            Cancel pending orders                  | list pending orders                          | other
            Cancel pending orders                  | count cancelled orders                       | other
            Cancel pending orders                  | cancel all pending orders of a user          | same
            Cancel pending orders and notify users | cancel pending orders                        | close
            Cancel pending orders                  | cancel pending orders above 300              | close
            Sum revenue by region                  | average revenue by region                    | close
            Sum revenue by region                  | sum March revenue per region                 | same
            Count customers in Boston              | count customers in Denver                    | close
            Delete old log files                   | remove old log files                         | same
            Delete old log files                   | archive old log files                        | other
            List delivered orders                  | orders that are not delivered                | close
            List open bugs by owner                | list closed bugs by owner                    | close
            Find products that are low on stock    | which products have low stock levels         | same
            Sum the amounts of unpaid invoices     | total amount of unpaid invoices              | same
            Sum the amounts of unpaid invoices     | weather forecast for tomorrow                | other
            Collect the TODOs of all notes         | gather TODOs from notes                      | same
            Collect the TODOs of all notes         | read a text file                             | other
            按状态统计订单                          | 按状态统计订单                                 | same
            按状态统计订单                          | 发送电子邮件                                   | other
            """)
    void aJobIsTheOneAskedForOrCloseToItOrAnother(String title, String query, String expected) {
        JobQuery.Job job = new JobQuery.Job(title, "", "", "");
        JobQuery asked = SEARCH.asJob(query);
        assertThat(asked.isDoneBy(job) ? "same" : asked.isCloseTo(job) ? "close" : "other")
                .isEqualTo(expected);
    }

    @Test
    void fragmentsAreInEveryFormOfTheirWordsAndHoldNoWildcard() {
        assertThat(SEARCH.asJob("Get the deliveries_of 100% Cafés").fragments()).containsExactly("deliver", "caf");
    }
}
