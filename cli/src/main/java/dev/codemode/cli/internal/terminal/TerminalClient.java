package dev.codemode.cli.internal.terminal;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import tools.jackson.databind.JsonNode;

/** Shows tools' progress on stderr. It cannot be asked anything. */
public final class TerminalClient implements Client {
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
                ("progress: " + report.path("progress") + total + " " + Json.text(report.path("message"))).strip());
    }
}
