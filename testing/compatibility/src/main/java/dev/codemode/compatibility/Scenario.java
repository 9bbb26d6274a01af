package dev.codemode.compatibility;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Has a release store things, and leave work unfinished. {@code StoredDataTest} takes each of them up again. */
final class Scenario {
    /** What the shop's reads give while a release is recorded. */
    static final int STOCK = 7;

    static final String SECRET = "the-first-shop-key";
    static final String SESSION = "work";
    static final String ADDRESS = "buyer@example.com";
    static final Map<String, String> IDEMPOTENCY_KEY = Map.of("Idempotency-Key", "once");

    /** The write matches its record only if the read, the random numbers and the clock are all as they were. */
    private static final String FAILS = """
            const { count } = await shop.stock({ item: "pen" })
            const { receipt } = await shop.order({ item: "pen", count, id: crypto.randomUUID(), luck: Math.random(), at: Date.now() })
            if (arg.fail) throw new Error("out of paper")
            await shop.order({ item: "ink", count, receipt })
            """;

    private static final String PAUSES = """
            await shop.order({ item: "lamp" })
            await shop.refund({ item: "bulb" })
            """;
    private static final String DRY = """
            await shop.order({ item: "desk", count: (await shop.stock({ item: "desk" })).count })
            """;
    private static final String HOLDS_SECRET = """
            await shop.order({ item: "lock", key: arg.key })
            throw new Error("out of paper")
            """;

    private final Server server;
    private final ObjectNode ids = Json.object();

    private Scenario(Server server) {
        this.server = server;
    }

    /** Scripts of one shape, whose third success makes a snippet. */
    static String repeated(String item) {
        return "await shop.stock({ item: '%s' }); return await shop.stock({ item: 'nail' })".formatted(item);
    }

    /**
     * Returns {@code ids}, which has the runs and jobs by the names used here, and {@code answers}, which has what the
     * release answered at the end to a GET of each path.
     */
    static ObjectNode play(Launcher launcher) throws IOException, InterruptedException {
        launcher.with("BROWSER", "node -e 'fetch(process.argv[1])'").output("auth", "shop");
        ObjectNode facts = Json.object();
        try (Server server = Server.start(launcher)) {
            Scenario scenario = new Scenario(server);
            scenario.leaveRuns();
            scenario.leaveSnippetsAndJobs();
            facts.set("ids", scenario.ids).set("answers", scenario.answers());
        }
        // No server is running now, so this one stays in the queue.
        JsonNode job = Json.parse(launcher.output("jobs", "add", "buy", "--arg", "{\"item\": \"chair\"}", "--json"));
        facts.withObjectProperty("ids").set("queuedJob", job.required("job"));
        return facts;
    }

    private void leaveRuns() throws IOException, InterruptedException {
        run(
                "first",
                "",
                script("return { text: 'naïve \\0 ☃', big: 2n ** 70n }").put("session", SESSION));
        run("masked", "", script("return '" + ADDRESS + "'").put("session", SESSION));
        run("failed", "SCRIPT_ERROR", script(FAILS).set("arg", Json.object().put("fail", true)));
        run("paused", "APPROVAL_REQUIRED", script(PAUSES));
        run("approved", "APPROVAL_REQUIRED", script("await shop.refund({ item: 'vase' })"));
        server.post("/api/runs/" + ids.path("approved").stringValue() + "/approve");
        run("dry", "", script(DRY).put("dry_run", true));
        run(
                "sealed",
                "SCRIPT_ERROR",
                script(HOLDS_SECRET).set("arg", Json.object().put("key", SECRET)));
        run("unanswered", "OUTCOME_UNKNOWN", script("await shop.order({ item: '" + Shop.UNANSWERED_ITEM + "' })"));
        run("repeatedOnce", "", script(repeated("bolt")));
        run("repeatedTwice", "", script(repeated("nut")));
    }

    private void leaveSnippetsAndJobs() throws IOException, InterruptedException {
        addSnippet("version", "return 'one'");
        addSnippet("version", "return 'two'");
        addSnippet("removed", "return 'back'");
        server.send("DELETE", "/api/snippets/removed", "", Map.of());
        addSnippet("buy", "return await shop.order({ item: args.item })");
        addSnippet("give-back", "return await shop.refund({ item: args.item })");
        ids.set(
                "keyed",
                server.post("/api/snippets/buy", Json.object().put("item", "clock"), IDEMPOTENCY_KEY)
                        .required("run"));
        JsonNode job = server.post(
                "/api/jobs",
                Json.object()
                        .put("snippet", "give-back")
                        .set("arg", Json.object().put("item", "rug")));
        ids.set("waitingJob", job.required("job"));
        expect("waiting", "/state", server.awaitJobLeaving(job.path("job").stringValue(), "queued", "running"));
        server.post("/api/triggers/push/pause");
    }

    private ObjectNode answers() throws IOException, InterruptedException {
        ObjectNode answers = Json.object();
        for (Map.Entry<String, JsonNode> id : ids.properties()) {
            String path = (id.getKey().endsWith("Job") ? "/api/jobs/" : "/api/runs/")
                    + id.getValue().stringValue();
            answers.set(path, server.get(path));
        }
        for (String path : List.of("/api/snippets/version/history", "/api/snippets/removed/history", "/api/triggers")) {
            answers.set(path, server.get(path));
        }
        return answers;
    }

    private static ObjectNode script(String code) {
        return Json.object().put("code", code);
    }

    private void run(String name, String errorCode, ObjectNode request) throws IOException, InterruptedException {
        JsonNode reply = server.run(request);
        expect(errorCode, "/error/code", reply);
        ids.set(name, reply.required("run"));
    }

    private void addSnippet(String name, String code) throws IOException, InterruptedException {
        String source = """
                // @name: %s
                // @description: A recorded snippet
                // @input: {"type": "object", "properties": {"item": {"type": "string"}}}
                %s
                """.formatted(name, code);
        expect(name, "/name", server.post("/api/snippets", Json.object().put("source", source)));
    }

    private static void expect(String text, String pointer, JsonNode answer) {
        if (!answer.at(pointer).asString("").equals(text)) {
            throw new IllegalStateException("expected \"%s\" at %s of %s".formatted(text, pointer, answer));
        }
    }
}
