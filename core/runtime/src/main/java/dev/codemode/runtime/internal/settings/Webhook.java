package dev.codemode.runtime.internal.settings;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.SecretSpotter;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.common.Secrets;
import java.util.List;
import java.util.Optional;

/** A request whose body is signed with a shared secret. Not a record, whose text would show that. */
public final class Webhook implements Trigger.Cause {
    private final Optional<String> header;
    private final String secret;
    private final List<Glob> events;

    private Webhook(Optional<String> header, String secret, List<Glob> events) {
        this.header = header;
        this.secret = secret;
        this.events = events;
    }

    static Webhook read(Section section, Variables variables, Secrets secrets) {
        section.allowOnly(List.of("secret", "header", "events"));
        Section place = section.get("secret").required();
        String secret = variables.expand(place.string().orElse("?"));
        variables.lacking().ifPresentOrElse(what -> place.warning("lets no request in: it uses " + what), () -> {
            if (secret.isEmpty()) {
                place.problem("is empty");
            }
        });
        new SecretSpotter(secrets::learn).add(place.path(), secret);
        if (section.get("events").node().equals(Json.array())) {
            section.get("events").problem("is empty, so nothing would ever be run");
        }
        return new Webhook(
                section.get("header").string(),
                variables.lacking().isPresent() ? "" : secret,
                section.get("events").globs());
    }

    @Override
    public String describe() {
        return events.isEmpty()
                ? "webhook"
                : events.stream().map(Glob::pattern).collect(joining(", ", "webhook on ", ""));
    }

    /** The header that must hold the signature, if the usual ones are not to be looked at. */
    public Optional<String> header() {
        return header;
    }

    /** Empty if it could not be read, and then no request is let in. */
    public String secret() {
        return secret;
    }

    /** Those to run the snippet for, or none for all. */
    public List<Glob> events() {
        return events;
    }
}
