package dev.codemode.example;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.codemode.runtime.ScriptTool;
import java.util.List;

/** The program's own tools. */
final class Shop {
    record Order(
            int id,
            String customer,
            @JsonPropertyDescription("In cents") int total,
            boolean paid) {}

    record Reminder(String customer, String text) {}

    @ScriptTool(value = "List all orders", readOnly = true)
    public List<Order> orders() {
        return List.of(
                new Order(1, "north", 1250, true),
                new Order(2, "south", 4000, false),
                new Order(3, "south", 999, false));
    }

    @ScriptTool("Send a customer a reminder")
    public void remind(Reminder reminder) {
        System.out.println("To " + reminder.customer() + ": " + reminder.text());
    }
}
