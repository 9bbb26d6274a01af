package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.codemode.sandbox.ErrorCode;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class JavaToolsTest {
    enum Size {
        SMALL,
        LARGE
    }

    record Line(String item, Size size) {}

    record Order(
            @JsonPropertyDescription("Who pays") String customer,
            List<Line> lines,
            Optional<LocalDate> due,
            @Nullable Long id) {}

    record Pair(int a, int b) {}

    static final class Shop {
        final List<Order> orders = new CopyOnWriteArrayList<>();

        @ScriptTool("Place an order")
        public Order place(Order order) throws IOException {
            if (order.lines().isEmpty()) {
                throw new IOException("nothing was ordered");
            }
            orders.add(order);
            return order;
        }

        @ScriptTool(value = "Count by customer", name = "count-orders", readOnly = true)
        public Map<String, Long> count() {
            return orders.stream().collect(Collectors.groupingBy(Order::customer, Collectors.counting()));
        }

        @ScriptTool(value = "Never returns, and heeds no interrupt", readOnly = true)
        public void hang() {
            new Semaphore(0).acquireUninterruptibly();
        }
    }

    private static final Shop SHOP = new Shop();

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway(
            "{}",
            JavaTools.named("shop")
                    .methodsOf(SHOP)
                    .read("add", "Add", Pair.class, int.class, pair -> pair.a() + pair.b()));

    @Test
    void theDeclarationsFollowFromTheTypes() {
        assertThat(GATEWAY.run("help('shop')").resultAs(String.class))
                .contains(
                        "Who pays",
                        "customer: string",
                        "size: \"SMALL\"|\"LARGE\"",
                        "due?: string|null",
                        "id?: number|null",
                        "Promise<number>",
                        "count_orders(");
    }

    @Test
    void valuesCrossWholeAndAWriteIsNotRepeatedOnResume() {
        String order =
                "await shop.place({customer: 'a', lines: [{item: 'x', size: 'SMALL'}], due: '2027-01-02', id: 1234567890123456789n})";
        Reply failed = GATEWAY.run("const order = " + order + "; await shop.place({customer: 'b', lines: []})");
        assertThat(TestGateway.at(failed, "/error/message")).isEqualTo("nothing was ordered");

        assertThat(GATEWAY.resume(failed, order).resultAs(Order.class))
                .isEqualTo(new Order(
                        "a",
                        List.of(new Line("x", Size.SMALL)),
                        Optional.of(LocalDate.of(2027, 1, 2)),
                        1234567890123456789L));
        assertThat(GATEWAY.result("[await shop.count_orders(), await shop.add({a: 1, b: 2})]"))
                .isEqualTo("[{\"a\":1},3]");
    }

    @Test
    void aToolsExceptionIsLoggedWithItsStack() {
        List<LogRecord> logged = new CopyOnWriteArrayList<>();
        Logger log = Logger.getLogger(JavaTools.class.getName());
        log.setFilter(entry -> !logged.add(entry));
        try {
            GATEWAY.run("shop.place({customer: 'c', lines: []})");
        } finally {
            log.setFilter(null);
        }

        assertThat(logged).singleElement().satisfies(entry -> {
            assertThat(entry.getLevel()).isEqualTo(Level.WARNING);
            assertThat(entry.getMessage()).isEqualTo("shop.place threw");
            assertThat(entry.getThrown()).isInstanceOf(IOException.class).hasStackTraceContaining("Shop.place(");
        });
    }

    @Test
    void wrongArgumentsNeverReachTheMethod() {
        assertThat(GATEWAY.run("shop.add({a: 1})").errorCode()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(GATEWAY.run("shop.add({a: 1, b: 2, c: 3})").errorCode()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(GATEWAY.run("shop.add({a: 1, b: 2 ** 40})").errorCode()).contains(ErrorCode.TOOL_ERROR);
    }

    @Test
    void theTimeoutHoldsAgainstAMethodThatHangs() {
        assertThat(GATEWAY.run(RunRequest.of("shop.hang()").withTimeoutMs(200)).errorCode())
                .contains(ErrorCode.TIMEOUT);
    }

    @Test
    void whatCannotBeAToolIsRefusedAtOnce() {
        assertThatThrownBy(() -> JavaTools.named("x").methodsOf("text")).hasMessageContaining("@ScriptTool");
        assertThatThrownBy(() -> JavaTools.named("x").read("t", "", String.class, String.class, text -> text))
                .hasMessageContaining("must take a record");
    }
}
