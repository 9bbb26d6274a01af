package dev.codemode.connectors;

import dev.codemode.catalog.Client;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import tools.jackson.databind.JsonNode;

/** A client that accepts every question, and notes what it hears. */
record HelpfulClient(String id, List<String> heard, List<String> modes) implements Client {
    HelpfulClient(String id) {
        this(id, new CopyOnWriteArrayList<>(), new CopyOnWriteArrayList<>());
    }

    @Override
    public JsonNode capabilities() {
        return SourceFixture.json("{'roots': {}, 'elicitation': {'form': {}, 'url': {}}, 'sampling': {}}");
    }

    @Override
    public JsonNode ask(Ability ability, JsonNode params) {
        heard.add(ability.method());
        params.path("mode").stringValueOpt().ifPresent(modes::add);
        return SourceFixture.json(
                switch (ability) {
                    case ROOTS -> "{'roots': [{'uri': 'file:///project'}]}";
                    case ELICITATION ->
                        "{'action': 'accept', 'content': {"
                                + (params.at("/requestedSchema/properties/name/default")
                                                .isMissingNode()
                                        ? "'name': 'Ada'"
                                        : "")
                                + "}}";
                    case SAMPLING ->
                        "{'role': 'assistant', 'model': 'scripted', 'content': {'type': 'text', 'text': 'sampled'}}";
                });
    }

    @Override
    public boolean wantsProgress() {
        return true;
    }

    @Override
    public void progress(JsonNode report) {
        heard.add("progress " + report.path("progress"));
    }
}
