package dev.codemode.connectors;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.oauth.Account;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * A configured server.
 *
 * @param entry in codemode's own spelling, with its placeholders not filled in
 * @param identity the same for as long as nothing that the source was made from changes
 * @param obstacle why it cannot be started as things are, such as an unset variable
 * @param account there if it may use OAuth
 */
public record Upstream(
        String name,
        JsonNode entry,
        String identity,
        ToolSource source,
        Optional<String> obstacle,
        Optional<Account> account) {

    public boolean isDisabled() {
        return Json.isTrue(entry.path("disabled"));
    }

    public List<String> tags() {
        return Section.root(entry.path("tags")).strings();
    }

    /** One of {@code stdio}, {@code http}, {@code sse}, {@code openapi} and {@code commands}. */
    public String kind() {
        if (entry.has("url")) {
            return entry.path("type").asString("http");
        }
        return entry.has("openapi") ? "openapi" : entry.has("commands") ? "commands" : "stdio";
    }

    /** Its command line or its address, as written. */
    public String target() {
        Stream<String> words = switch (kind()) {
            case "stdio" ->
                Stream.concat(
                                Stream.of(entry.path("command")),
                                entry.path("args").valueStream())
                        .map(JsonNode::asString);
            case "commands" -> entry.path("commands").propertyNames().stream();
            default -> Stream.of(Json.text(entry.path(entry.has("url") ? "url" : "openapi")));
        };
        return words.collect(joining(" "));
    }
}
