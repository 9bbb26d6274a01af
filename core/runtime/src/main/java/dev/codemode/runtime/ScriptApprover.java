package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.JsonCutter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/**
 * An {@link Approver} that is shown, at a script's first call that needs approval, all the writes that it is expected to
 * make from there on. One answer covers exactly those, once each. Any other call asks again.
 */
@FunctionalInterface
public interface ScriptApprover extends Approver {
    /** What the person says. */
    enum Answer {
        APPROVE,
        /** Also allows the tools of these calls for the rest of the run. */
        APPROVE_REST,
        REJECT,
        /** Pauses the run until {@link Runs#approve} or {@link Runs#reject}. */
        UNDECIDED
    }

    /**
     * A call that the script is expected to make. A value that is not known yet is a text such as {@code ‹id of write 1›}.
     *
     * @param number by which such texts refer to this call
     */
    record Call(int number, String tool, JsonNode arguments) {}

    /**
     * What is asked.
     *
     * @param intent what the script's author says that it is for
     * @param cutShort why the script could not be seen to its end
     */
    record Request(Optional<String> intent, List<Call> calls, Optional<String> cutShort) {
        /** Beyond this much in all, long arguments are shortened, and say so. */
        private static final int TEXT_CHARS = 50_000;

        private static final int MIN_ARGUMENT_CHARS = 200;

        /** The request as lines of plain text, with each tool's calls together. */
        public String describe() {
            StringBuilder text = new StringBuilder();
            intent.ifPresent(purpose -> text.append("Its stated intent: ")
                    .append(Json.quote(purpose))
                    .append('\n'));
            boolean fits = calls.stream()
                            .mapToLong(call -> Json.write(call.arguments()).length())
                            .sum()
                    <= TEXT_CHARS;
            int share = fits ? TEXT_CHARS : Math.max(MIN_ARGUMENT_CHARS, TEXT_CHARS / calls.size());
            calls.stream()
                    .collect(Collectors.groupingBy(Call::tool, LinkedHashMap::new, Collectors.toList()))
                    .forEach((tool, own) -> {
                        text.append(tool).append(own.size() == 1 ? "\n" : ", " + own.size() + " times\n");
                        own.forEach(call ->
                                text.append("  %d. %s\n".formatted(call.number(), shown(call.arguments(), share))));
                    });
            cutShort.ifPresent(text::append);
            return text.toString().strip();
        }

        private static String shown(JsonNode arguments, int maxChars) {
            String whole = Json.write(arguments);
            return whole.length() <= maxChars
                    ? whole
                    : Json.write(JsonCutter.cut(arguments, maxChars)) + " (shortened from " + whole.length()
                            + " characters)";
        }
    }

    /** May block: the wait does not count against the run's timeout. It is interrupted if the run ends meanwhile. */
    Answer review(Request request) throws InterruptedException;

    /** Reviews one call by itself. The gateway does not use this. */
    @Override
    @SuppressWarnings("FunctionalInterfaceMethodChanged") // The two take different parameters, so no lambda fits both.
    default Decision ask(String tool, String argumentsJson) throws InterruptedException {
        return switch (review(new Request(
                Optional.empty(), List.of(new Call(1, tool, Json.parse(argumentsJson))), Optional.empty()))) {
            case APPROVE, APPROVE_REST -> Decision.APPROVED;
            case REJECT -> Decision.REJECTED;
            case UNDECIDED -> Decision.UNDECIDED;
        };
    }
}
