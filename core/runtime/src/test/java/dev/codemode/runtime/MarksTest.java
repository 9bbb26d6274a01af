package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.sandbox.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Servers whose tools say little about themselves. */
@Tag("slow")
class MarksTest {
    private static final String SHOP = """
            {"shop": {
              // Ours.
              %s"commands": {
                "list_orders": {"command": ["true"]},
                "cancel_order": {"command": ["true"]},
                "get_token": {"command": ["true"], "readOnly": false},
                "get_note": {"command": ["true"]},
                "get-note": {"command": ["true"], "description": "Delete a note, and give its text"},
                "get_*": {"command": ["true"]},
                "add_note": {"command": ["true"], "destructive": false},
                "drop": {"command": ["true"], "destructive": true}}}}""";

    @Test
    void aSuggestionChangesNothingUntilItIsApplied() throws Exception {
        try (TestGateway gateway = shop("", "{\"match\": \"@risky\", \"action\": \"ask\"}")) {
            Path file = gateway.home.resolve("config.json");
            String before = Files.readString(file);

            assertThat(gateway.codemode().servers().suggestMarks(List.of()))
                    .containsExactly(new Servers.SuggestedMarks(
                            "shop",
                            List.of("list_orders"),
                            List.of("cancel_order", "get_note", "get-note", "get_*"),
                            Optional.empty()));
            assertThat(file).hasContent(before);
            assertThat(gateway.run("shop.list_orders()").errorCode()).contains(ErrorCode.APPROVAL_REQUIRED);

            configuration(gateway).markReadOnly(Map.of("shop", List.of("list_orders")));
            assertThat(Files.readString(file)).contains("// Ours.", "\"readOnly\": [\"list_orders\"]");
            assertThat(gateway.run("shop.list_orders()").ok()).isTrue();
            assertThat(gateway.codemode()
                            .servers()
                            .suggestMarks(List.of("shop"))
                            .getFirst()
                            .readOnly())
                    .isEmpty();
        }
    }

    @Test
    void applyingKeepsTheMarksThatAreThere() throws IOException {
        try (TestGateway gateway = shop("\"readOnly\": \"x*\", ", "")) {
            Path file = gateway.home.resolve("config.json");
            configuration(gateway).markReadOnly(Map.of("shop", List.of("a")));
            assertThat(Files.readString(file)).contains("\"readOnly\": [\"x*\", \"a\"]");

            Files.writeString(file, Files.readString(file).replace("\"x*\",", "\"x*\", /* why */"));
            configuration(gateway).markReadOnly(Map.of("shop", List.of("a", "b")));
            assertThat(Files.readString(file)).containsIgnoringWhitespaces("[\"x*\", /* why */ \"a\", \"b\"]");
            assertThatThrownBy(() -> configuration(gateway).markReadOnly(Map.of("shoq", List.of("a"))))
                    .hasMessageContaining("did you mean shop?");
        }
    }

    @Test
    void riskyCoversEveryWriteThatDoesNotSayOtherwise() throws IOException {
        try (TestGateway gateway = shop("", "{\"match\": \"@risky\", \"action\": \"deny\"}")) {
            assertThat(gateway.result("[Object.keys(shop), Object.keys(up).sort()]"))
                    .isEqualTo("[[\"add_note\"],[\"add\",\"read\"]]");
        }
    }

    @Test
    void testCountsWhatDestructiveMissesAndNoOtherRuleCatches() throws Exception {
        try (TestGateway gateway = shop("", "{\"match\": [\"@destructive\", \"shop.get*\"], \"action\": \"ask\"}")) {
            assertThat(gateway.codemode()
                            .servers()
                            .test(List.of())
                            .at("/0/missedByDestructive")
                            .intValue())
                    .isEqualTo(2);
        }
    }

    @Test
    void aRuleIsCalledUnmatchedOnlyOnceEveryServerThatItCouldMeanIsKnown() throws Exception {
        try (TestGateway gateway = new TestGateway("{}")) {
            gateway.configure(
                    SHOP.formatted("").replaceFirst("\\{", "{\"off\": {\"command\": \"x\", \"disabled\": true},"), """
                    {"policy": [
                      {"match": ["shop.drop", "shop.cancel_ordr"], "action": "deny"},
                      {"match": ["off.drop", "*.nothing", "nothing"], "action": "deny"},
                      {"match": "gone.*", "action": "deny"}]}""");
            Servers servers = gateway.codemode().servers();
            String gone = "codemode.policy[2]: \"gone.*\" matches no tool";
            assertThat(servers.unmatchedRules()).containsExactly(gone);

            servers.test(List.of());
            assertThat(servers.unmatchedRules())
                    .containsExactly(
                            "codemode.policy[0]: \"shop.cancel_ordr\" matches no tool; did you mean shop.cancel_order?",
                            gone);
        }
    }

    private static TestGateway shop(String marks, String rule) throws IOException {
        TestGateway gateway = new TestGateway("{}");
        gateway.configure(SHOP.formatted(marks), "{\"policy\": [" + rule + "]}");
        return gateway;
    }

    private static Configuration configuration(TestGateway gateway) {
        return Codemode.builder().environment(Map.of()).home(gateway.home).configuration();
    }
}
