package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Event;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Host;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Question;
import dev.codemode.sandbox.Script;
import dev.codemode.snippets.Sightings.Sighting;
import dev.codemode.snippets.Template;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Tries other code against the journal of a run. It has no way to send a call, so no tool is ever touched. */
final class Replayer implements Host {
    /** The reply to a run waits for this, and with no call or timer to wait for it needs far less. */
    private static final int TIMEOUT_MS = 3000;

    private static final Answer OFF_SCRIPT =
            new Answer.Halt(new Failure(ErrorCode.INTERNAL, "The run made no such call"));

    private final Services services;
    private final Sighting sighting;
    private final Journal.RunChain chain;
    private final String argumentJson;
    private final List<Event> events;
    private final List<PastCall> unrepeated;
    private final Set<String> toolPaths;
    private final Map<String, Answer> answersByKey = new HashMap<>();

    private Replayer(
            Services services,
            Sighting sighting,
            Journal.RunChain chain,
            String argumentJson,
            List<Event> events,
            List<PastCall> calls) {
        this.services = services;
        this.sighting = sighting;
        this.chain = chain;
        this.argumentJson = argumentJson;
        this.events = events;
        this.unrepeated = new ArrayList<>(calls);
        this.toolPaths = calls.stream().map(PastCall::exactTool).collect(Collectors.toSet());
    }

    /** Nothing if the journal has dropped the run. */
    static Optional<Replayer> of(Services services, Sighting sighting) {
        String run = sighting.run();
        return services.database()
                .read(sql -> services.journal()
                        .chainOf(sql, run)
                        .map(chain -> new Replayer(
                                services,
                                sighting,
                                chain,
                                services.journal().run(sql, run).orElseThrow().argumentJson(),
                                sql.list(
                                        "select key, epoch_millis from events where run = ? order by position",
                                        row -> new Event(row.getString(1), row.getLong(2)),
                                        run),
                                PastCall.inChain(sql, chain.id()).stream()
                                        .filter(call -> call.run().equals(run))
                                        .toList())));
    }

    Template.Example example() {
        return new Template.Example(
                sighting.literals(), argumentJson.isEmpty() ? MissingNode.getInstance() : Json.parse(argumentJson));
    }

    Set<String> toolPaths() {
        return toolPaths;
    }

    /** Whether the code makes just the calls that the run made, and returns what it returned. Ask only once. */
    boolean repeats(String code, JsonNode argument) {
        Script script = new Script(
                code,
                Json.write(argument),
                TIMEOUT_MS,
                chain.origin(),
                services.directory().namespaces(),
                events);
        try {
            return services.sandbox().get().run(script, this).ending() instanceof Outcome.Returned(String json)
                    && unrepeated.isEmpty()
                    && Json.digest(Json.write(JsonTrees.parseFromScript(json))).equals(sighting.resultDigest());
        } catch (Refusal _) {
            return false;
        }
    }

    @Override
    public CompletableFuture<Answer> call(Call call) {
        Answer answer = recorded(call);
        answersByKey.put(call.key(), answer);
        return CompletableFuture.completedFuture(answer);
    }

    @Override
    public Answer recall(Call call) {
        return answersByKey.getOrDefault(call.key(), OFF_SCRIPT);
    }

    @Override
    public Answer ask(Question question) {
        return new QuestionHandler(services, chain, new RunSnippets(services, Map.of()), new ToolsUsed())
                .answer(question);
    }

    private Answer recorded(Call call) {
        try {
            ResolvedCall invocation = ResolvedCall.resolve(services, call, _ -> 1);
            Optional<PastCall> past = unrepeated.stream()
                    .filter(made -> made.digest().equals(invocation.digest()))
                    .findFirst();
            past.ifPresent(unrepeated::remove);
            return past.map(made -> made.answer(services, invocation)).orElse(OFF_SCRIPT);
        } catch (Refusal _) {
            return OFF_SCRIPT;
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            return OFF_SCRIPT;
        }
    }
}
