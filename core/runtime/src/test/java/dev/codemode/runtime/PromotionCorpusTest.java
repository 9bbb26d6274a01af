package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.result;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Promotion of scripts that a model wrote, on the servers that it wrote them for. See the corpus's README. */
@Tag("slow")
@Tag("extended")
class PromotionCorpusTest {
    private static final String USERS = "\\['u\\d+'(, ?'u\\d+')*]";
    private static final String PROJECT = "atlas|beacon|comet";
    private static final String TEAM = "Platform|Payments|Growth|Mobile|Support";

    /** Values that no chat had: as the snippet is given them, and as changes to the text of the chats' scripts. */
    private static final List<NewValues> JOBS = List.of(
            new NewValues("order-statuses", "[[\"u27\", \"u30\"]]", USERS, "['u27', 'u30']"),
            new NewValues("cancel-pending", "[[\"u25\"]]", USERS, "['u25']"),
            new NewValues("large-orders", "[[\"u27\", \"u29\"], 249.5]", USERS, "['u27', 'u29']", "> ?\\d+", "> 249.5"),
            new NewValues(
                    "cheap-variants",
                    "[\"Office Chair\", 77]",
                    "Desk Lamp|Backpack|Keyboard",
                    "Office Chair",
                    "< ?\\d+",
                    "< 77"),
            new NewValues(
                    "top-customers",
                    "[\"Portland\", 5]",
                    "Denver|Austin|San Diego",
                    "Portland",
                    "\\(0, ?\\d\\)",
                    "(0, 5)"),
            new NewValues("error-lines", "[\"logs/auth\"]", "logs/\\w+", "logs/auth"),
            new NewValues("revenue", "[\"sales/2026-06.csv\"]", "2026-0\\d", "2026-06"),
            new NewValues("archive-tmp", "[\"ember\"]", PROJECT, "ember"),
            new NewValues("todo-report", "[\"ember\"]", PROJECT, "ember"),
            new NewValues(
                    "team-skill", "[\"Support\", \"Knows Kotlin\"]", TEAM, "Support", "Knows \\w+", "Knows Kotlin"),
            new NewValues(
                    "team-note",
                    "[\"Growth\", [\"Is away\"]]",
                    TEAM,
                    "Growth",
                    "contents: ?\\['[^']*'",
                    "contents: ['Is away'"),
            new NewValues("import-leads", "[\"leads/july.csv\"]", "leads/\\w+", "leads/july"));

    /** The three other jobs of chats 4 to 6 are not promoted. Two use other tools from chat to chat. */
    private static final List<NewValues> LATER_JOBS = List.of(
            new NewValues("purchases", "[\"gus.birch@example.com\"]", "[\\w.]+@", "gus.birch@"),
            new NewValues(
                    "new-address",
                    "[\"u24\", \"1 Ash Way\", \"Reno\", \"89501\"]",
                    "\\d+ \\w+ (Road|Court|Lane)",
                    "1 Ash Way",
                    "Boston|Austin|Denver",
                    "Reno",
                    "\\d{5}",
                    "89501",
                    "'u\\d+'",
                    "'u24'"),
            new NewValues(
                    "start-returns",
                    "[\"u5\", \"Desk Lamp\", \"2026-08-01\"]",
                    "'u\\d+'",
                    "'u5'",
                    "Keyboard|Backpack|Kettle",
                    "Desk Lamp",
                    "2026-0\\d",
                    "2026-08"),
            new NewValues(
                    "members-of-city",
                    "[\"San Diego\", \"basic\"]",
                    "Denver|Austin|Portland",
                    "San Diego",
                    "'(gold|silver)'",
                    "'basic'"),
            new NewValues(
                    "revenue-change", "[\"2026-02\", \"2026-05\"]", "2026-0[135]", "2026-02", "2026-0[46]", "2026-05"),
            new NewValues("skill-counts", "[\"Mobile\"]", TEAM, "Mobile"),
            new NewValues("change-team", "[\"Ivo Cedar\", \"Platform\"]", "\\w+ Alder", "Ivo Cedar", TEAM, "Platform"));

    private record NewValues(String job, JsonNode values, List<String> changes) {
        NewValues(String job, String valuesJson, String... patternsAndReplacements) {
            this(job, Json.parse(valuesJson), List.of(patternsAndReplacements));
        }

        String putInto(String script) {
            String code = script;
            for (int i = 0; i < changes.size(); i += 2) {
                code = code.replaceAll(changes.get(i), changes.get(i + 1));
            }
            return code;
        }

        /** The parameters are in the order of the code. */
        JsonNode argumentFor(JsonNode schema) {
            ObjectNode argument = Json.object();
            assertThat(schema.path("properties")).as(job).hasSameSizeAs(values);
            schema.path("properties").propertyNames().forEach(name -> argument.set(name, values.get(argument.size())));
            return argument;
        }
    }

    private record Script(String job, String intent, String code) {}

    @TempDir
    Path folder;

    private Path office;

    @Test
    void eachJobIsPromotedOnceAtItsThirdRunAndNoNearMissCounts() throws IOException, InterruptedException {
        try (TestGateway gateway = new TestGateway("{}")) {
            assertPromoted(gateway, JOBS, "chat-1", "chat-2", "near-misses", "chat-3");
            List<JsonNode> snippets = gateway.codemode().snippets().describeAll();
            assertThat(snippets.stream()
                            .map(snippet -> Json.text(snippet.path("name")) + ": "
                                    + Json.text(snippet.path("description")) + "\n")
                            .sorted()
                            .collect(joining()))
                    .isEqualTo(Text.resource(PromotionCorpusTest.class, "corpus/snippets.txt"));

            createOffice(gateway);
            gateway.restart();
            for (String chat : List.of("chat-1", "chat-2", "chat-3")) {
                play(gateway, chat, script -> !script.job().equals("look-around"));
            }
            assertThat(gateway.codemode().snippets().describeAll()).hasSameSizeAs(snippets);
        }
    }

    @Test
    void mostJobsArePromotedWhenTheStylesAreFarApart() throws IOException, InterruptedException {
        try (TestGateway gateway = new TestGateway("{}")) {
            assertPromoted(gateway, LATER_JOBS, "chat-4", "chat-5", "near-misses-2", "chat-6");
        }
    }

    private void assertPromoted(
            TestGateway gateway, List<NewValues> jobs, String first, String second, String nearMisses, String third)
            throws IOException, InterruptedException {
        createOffice(gateway);
        for (String chat : List.of(first, second, nearMisses)) {
            play(gateway, chat);
            assertThat(gateway.codemode().snippets().list()).as("after " + chat).isEmpty();
        }
        Map<String, String> jobsByRun = play(gateway, third);

        Map<String, JsonNode> snippets = gateway.codemode().snippets().list().stream()
                .collect(Collectors.toMap(
                        snippet -> jobsByRun.get(Json.text(snippet.path("run"))), Function.identity()));
        assertThat(snippets).containsOnlyKeys(jobs.stream().map(NewValues::job).toList());
        for (NewValues job : jobs) {
            JsonNode snippet = snippets.get(job.job());
            String outcome = outcome(
                    gateway,
                    Snippets.request(Json.text(snippet.path("name")))
                            .withArgument(job.argumentFor(snippet.path("inputSchema"))));
            assertThat(Stream.of(first, second, third)
                            .flatMap(chat -> read(chat).stream())
                            .filter(script -> script.job().equals(job.job()))
                            .map(script -> outcome(gateway, RunRequest.of(job.putInto(script.code())))))
                    .contains(outcome);
        }
    }

    /** The writes that it would make, or else its result. */
    private static String outcome(TestGateway gateway, RunRequest request) {
        Reply reply = gateway.run(request.withDryRun(true));
        String outcome = reply.json().has("calls")
                ? Json.write(reply.json().path("calls").findValues("args"))
                : result(reply);
        assertThat(outcome).hasSizeGreaterThan("[{}]".length());
        return outcome;
    }

    private Map<String, String> play(TestGateway gateway, String chat) {
        return play(gateway, chat, _ -> true);
    }

    /** Each chat has a gateway of its own, on one home. Returns the job of each run. */
    private Map<String, String> play(TestGateway gateway, String chat, Predicate<Script> wanted) {
        Map<String, String> jobsByRun = new HashMap<>();
        for (Script script : read(chat).stream().filter(wanted).toList()) {
            // A model takes a while to write a script.
            gateway.skip(Duration.ofMinutes(1));
            Reply reply = gateway.run(RunRequest.of(script.code()).withIntent(script.intent()));
            assertThat(reply.ok()).as(reply.toString()).isTrue();
            jobsByRun.put(reply.run(), script.job());
        }
        gateway.restart();
        return jobsByRun;
    }

    private List<Script> read(String chat) {
        return Pattern.compile("(?ms)^=== (\\S+) \\| (.*?)\n(.*?)(?=^=== |\\z)")
                .matcher(Text.resource(PromotionCorpusTest.class, "corpus/" + chat + ".txt"))
                .results()
                .map(found -> new Script(
                        found.group(1), found.group(2), found.group(3).strip().replace("$FILES", office + "/files")))
                .toList();
    }

    /** Gives the gateway servers with the data as they were at first. */
    private void createOffice(TestGateway gateway) throws IOException {
        office = Files.createTempDirectory(folder, "office");
        Process create = new ProcessBuilder(
                        "node",
                        System.getProperty("codemode.root") + "/testing/fixtures/office/create.mjs",
                        office.toString())
                .start();
        JsonNode configuration = Json.parse(new String(create.getInputStream().readAllBytes(), UTF_8));
        gateway.configure(Json.write(configuration.path("mcpServers")), "{}");
    }
}
