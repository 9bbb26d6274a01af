package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Tells, for one pass through a script on fresh data, which write on the old data each of its writes stands for. That is
 * how a write that was made is recognised although its arguments have changed.
 */
public final class Counterparts {
    /**
     * A write that the script makes on the old data.
     *
     * @param made its record, if it has been made
     */
    public record Write(ResolvedCall call, Optional<PastCall> made) {}

    private record Candidate(Write write, String place, List<String> identity) {}

    private final List<Candidate> unclaimed = new ArrayList<>();
    private final Map<String, Integer> countsByLine = new HashMap<>();

    public Counterparts(List<Write> onOldData) {
        onOldData.forEach(write -> unclaimed.add(new Candidate(
                write, placeOf(write.call()), Identifying.valuesIn(write.call().arguments()))));
        countsByLine.clear();
    }

    /**
     * The equal write; else one of the same tool that is about the same things; else, among writes that name nothing, the
     * one at the same place in the script.
     */
    synchronized Optional<Write> claim(ResolvedCall call) {
        if (unclaimed.isEmpty()) {
            return Optional.empty();
        }
        String place = placeOf(call);
        List<String> identity = Identifying.valuesIn(call.arguments());
        List<Candidate> alike = unclaimed.stream()
                .filter(old ->
                        old.write().call().tool().exactPath().equals(call.tool().exactPath())
                                && old.identity().equals(identity))
                .toList();
        Optional<Candidate> found = alike.stream()
                .filter(old -> old.write().call().digest().equals(call.digest()))
                .findFirst()
                .or(() ->
                        alike.stream().filter(old -> old.place().equals(place)).findFirst())
                .or(() -> alike.stream().filter(_ -> !identity.isEmpty()).findFirst());
        found.ifPresent(unclaimed::remove);
        return found.map(Candidate::write);
    }

    /** The tool, the line, and how many calls of that tool the line has made. */
    private String placeOf(ResolvedCall call) {
        String line = call.tool().exactPath() + ":" + call.call().line();
        return line + "#" + countsByLine.merge(line, 1, Integer::sum);
    }
}
