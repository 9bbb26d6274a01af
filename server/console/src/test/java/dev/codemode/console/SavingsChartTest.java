package dev.codemode.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import org.junit.jupiter.api.Test;

class SavingsChartTest {

    @Test
    void aDayThatCostTokensHangsBelowTheLine() {
        SavingsChart chart = new SavingsChart(Json.parse("""
                [{"day": "2026-01-01", "runs": 2, "tokens": 3000}, {"day": "2026-01-02", "runs": 5, "tokens": -1000}]
                """));
        assertThat(chart.total("tokens")).isEqualTo(2000);
        assertThat(chart.baseline()).isEqualTo("75.00%");
        assertThat(chart.bars())
                .containsExactly(
                        new SavingsChart.Bar(
                                "5.00%", "0.00%", "40.00%", "75.00%", "2026-01-01: 3,000 tokens in 2 runs", false),
                        new SavingsChart.Bar(
                                "55.00%", "75.00%", "40.00%", "25.00%", "2026-01-02: -1,000 tokens in 5 runs", true));
    }

    @Test
    void withNothingSavedTheLineIsAtTheBottom() {
        SavingsChart chart = new SavingsChart(Json.parse("[{\"day\": \"2026-01-01\", \"runs\": 0, \"tokens\": 0}]"));
        assertThat(chart.baseline()).isEqualTo("100.00%");
        assertThat(chart.bars()).extracting(SavingsChart.Bar::height).containsExactly("0.00%");
    }
}
