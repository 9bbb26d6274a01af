package dev.codemode.snippets.internal;

import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/**
 * What several runs had in common, as a script with parameters that replays have shown to do what each of them did.
 *
 * @param version the run whose script it is made from
 * @param results what it returns for each of the runs
 */
public record Routine(RecordedRun version, List<RecordedRun> runs, Generalization script, List<JsonNode> results) {
    /** How many runs it takes. */
    public static final int RUNS = 3;

    /** For runs whose scripts differ in nothing but literals, local names and layout. The last gives the text. */
    public static Optional<Routine> ofOneShape(List<RecordedRun> runs) throws InterruptedException {
        RecordedRun version = runs.getLast();
        List<ScriptInputs> examples =
                runs.stream().map(run -> run.script().own()).toList();
        List<JsonNode> results = runs.stream().map(RecordedRun::result).toList();
        List<ScriptInputs> essential = examples.stream()
                .map(example -> withOwnMechanics(version.script(), example))
                .toList();
        Optional<Routine> plain =
                essential.equals(examples) ? Optional.empty() : proven(version, runs, essential, results);
        return plain.isPresent() ? plain : proven(version, runs, examples, results);
    }

    public boolean hasOneShape() {
        return haveOneShape(runs);
    }

    static boolean haveOneShape(List<RecordedRun> runs) {
        return runs.stream()
                        .map(run -> run.script().syntax().shape())
                        .distinct()
                        .count()
                == 1;
    }

    /** Nothing unless the generalised script makes each run's calls, and returns the result that is given for it. */
    static Optional<Routine> proven(
            RecordedRun version, List<RecordedRun> runs, List<ScriptInputs> examples, List<JsonNode> results)
            throws InterruptedException {
        Optional<Generalization> script = Generalization.of(version.script(), examples, version.calls());
        for (int i = 0; script.isPresent() && i < runs.size(); i++) {
            Replay replay = runs.get(i)
                    .replay(script.get().body(), script.get().arguments().get(i));
            if (!replay.result().equals(Optional.of(results.get(i)))) {
                return Optional.empty();
            }
        }
        return script.map(found -> new Routine(version, runs, found, results));
    }

    /** That one run made five calls at once and another eight is no reason for a parameter. */
    private static ScriptInputs withOwnMechanics(ScriptValues script, ScriptInputs example) {
        ArrayNode literals = example.literals().deepCopy().asArray();
        script.all().stream()
                .filter(value -> value.index() < literals.size() && value.use().role() == LiteralUse.Role.MECHANICAL)
                .forEach(value -> literals.set(value.index(), value.value()));
        return new ScriptInputs(literals, example.argument());
    }
}
