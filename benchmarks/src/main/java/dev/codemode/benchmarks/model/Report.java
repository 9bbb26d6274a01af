package dev.codemode.benchmarks.model;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.codemode.catalog.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The results, as Markdown tables or as JSON.
 *
 * @param stopped why some tasks were not asked
 */
record Report(List<Attempt> attempts, Optional<String> stopped) {
    private static final String COLUMNS =
            "| Mode | Right | Rounds | Calls | Errors | Tokens in | Tokens out | Promotions | Used a snippet |";

    private record Totals(
            int tasks,
            long succeeded,
            long rounds,
            long calls,
            long errors,
            TokenCount tokens,
            long promotions,
            long usedSnippet) {

        static Totals of(List<Attempt> attempts) {
            return new Totals(
                    attempts.size(),
                    sum(attempts, attempt -> attempt.succeeded() ? 1 : 0),
                    sum(attempts, attempt -> attempt.chat().rounds()),
                    sum(attempts, attempt -> attempt.chat().calls().size()),
                    sum(attempts, attempt -> attempt.chat().errors()),
                    attempts.stream().map(attempt -> attempt.chat().tokens()).reduce(TokenCount.NONE, TokenCount::plus),
                    sum(attempts, attempt -> attempt.promoted().size()),
                    sum(attempts, attempt -> attempt.snippetsUsed().isEmpty() ? 0 : 1));
        }

        private static long sum(List<Attempt> attempts, ToLongFunction<Attempt> figure) {
            return attempts.stream().mapToLong(figure).sum();
        }
    }

    String tables() {
        StringBuilder text = new StringBuilder(heading("Job"));
        grouped(attempts, Attempt::job).forEach((job, some) -> text.append(rows(job, some)));
        text.append('\n').append(heading("Pass"));
        grouped(attempts, Attempt::pass).forEach((pass, some) -> text.append(rows(pass.toString(), some)));
        text.append(rows("All", attempts));
        if (Totals.of(attempts).tokens().estimated()) {
            text.append("\n~ The provider gave no usage figures, so these are counted with o200k_base.\n");
        }
        for (Attempt attempt : attempts) {
            if (!attempt.succeeded()) {
                text.append("\nFailed: ").append(attempt.title()).append('\n');
                attempt.problems().forEach(problem -> text.append("- " + problem + "\n"));
            }
        }
        return text.toString();
    }

    JsonNode json() {
        ObjectNode report = Json.object();
        stopped.ifPresent(why -> report.put("stopped", why));
        ObjectNode totals = report.putObject("totals");
        grouped(attempts, Attempt::mode).forEach((mode, some) -> totals.set(mode.toString(), tree(Totals.of(some))));
        report.putArray("tasks").addAll(attempts.stream().map(Report::json).toList());
        return report;
    }

    private static JsonNode json(Attempt attempt) {
        Agent.Chat chat = attempt.chat();
        ArrayNode calls = Json.array();
        chat.calls()
                .forEach(result -> calls.addObject()
                        .put("tool", result.call().name())
                        .set("arguments", result.call().arguments())
                        .put("result", result.text())
                        .put("isError", result.isError()));
        return Json.object()
                .put("job", attempt.job())
                .put("pass", attempt.pass())
                .put("mode", attempt.mode().toString())
                .put("succeeded", attempt.succeeded())
                .set("problems", tree(attempt.problems()))
                .put("rounds", chat.rounds())
                .put("errors", chat.errors())
                .set("tokens", tree(chat.tokens()))
                .set("promoted", tree(attempt.promoted()))
                .set("snippetsUsed", tree(attempt.snippetsUsed()))
                .put("prompt", attempt.prompt())
                .set("calls", calls)
                .put("reply", chat.reply());
    }

    private static String heading(String first) {
        return "| " + first + " " + COLUMNS + "\n" + "|---".repeat(10) + "|\n";
    }

    private static String rows(String label, List<Attempt> attempts) {
        StringBuilder rows = new StringBuilder();
        grouped(attempts, Attempt::mode).forEach((mode, some) -> {
            Totals totals = Totals.of(some);
            String about = totals.tokens().estimated() ? "~" : "";
            rows.append(String.format(
                    Locale.ROOT,
                    "| %s | %s | %d of %d | %d | %d | %d | %s%,d | %s%,d | %s | %s |\n",
                    label,
                    mode,
                    totals.succeeded(),
                    totals.tasks(),
                    totals.rounds(),
                    totals.calls(),
                    totals.errors(),
                    about,
                    totals.tokens().input(),
                    about,
                    totals.tokens().output(),
                    mode == Mode.CODE ? totals.promotions() : "",
                    mode == Mode.CODE ? totals.usedSnippet() : ""));
        });
        return rows.toString();
    }

    private static <K> Map<K, List<Attempt>> grouped(List<Attempt> attempts, Function<Attempt, K> key) {
        return attempts.stream().collect(groupingBy(key, LinkedHashMap::new, toList()));
    }

    private static JsonNode tree(Object value) {
        return Json.mapper().valueToTree(value);
    }
}
