package dev.codemode.cli.internal.terminal;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import java.util.function.UnaryOperator;
import tools.jackson.databind.JsonNode;

/** Shows tools' progress on stderr. It cannot be asked anything. */
public final class TerminalClient implements Client {
    private final Invocation invocation = Invocation.current();
    private final UnaryOperator<String> howToCarryOn;

    /** @param howToCarryOn gives the command that carries on a run, by the run's id */
    public TerminalClient(UnaryOperator<String> howToCarryOn) {
        this.howToCarryOn = howToCarryOn;
    }

    @Override
    public void onRun(String run) {
        invocation.leaveLastWords(
                "INTERRUPTED: The daemon ended while %s was running.%nTo carry on without repeating a write: %s%nIf the journal does not have the run, it has written nothing."
                        .formatted(run, howToCarryOn.apply(run)));
    }

    @Override
    public String id() {
        return "terminal";
    }

    @Override
    public JsonNode capabilities() {
        return Json.object();
    }

    @Override
    public JsonNode ask(Ability ability, JsonNode params) {
        throw ability.lacking();
    }

    @Override
    public boolean wantsProgress() {
        return true;
    }

    @Override
    public void progress(JsonNode report) {
        String total = report.has("total") ? "/" + report.path("total") : "";
        Console.note(
                invocation,
                ("progress: " + report.path("progress") + total + " " + Json.text(report.path("message"))).strip());
    }
}
