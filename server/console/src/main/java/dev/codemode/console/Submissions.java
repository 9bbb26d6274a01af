package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.http.HttpProblem;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.User;
import dev.codemode.runtime.Visits;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import tools.jackson.databind.JsonNode;

/**
 * Has each form act once, though a double click sends it twice, and perhaps to two nodes. What it did is stored, for the
 * second request and for the page that follows.
 */
final class Submissions {
    private static final String PARAMETER = "done";
    private static final Duration REMEMBERED = Duration.ofDays(1);

    private final Visits visits;

    Submissions(Codemode gateway) {
        this.visits = Hosting.of(gateway).sessions("form", REMEMBERED);
    }

    /** Returns the address to go on to. */
    String actOnce(Codemode codemode, String path, String back, Map<String, String> form) throws InterruptedException {
        String user = codemode.user().name();
        String once = Objects.requireNonNullElseGet(
                form.remove("once"), () -> UUID.randomUUID().toString());
        String id = Json.digest(Json.write(List.of(user, once, path, new TreeMap<>(form))));
        JsonNode done = visits.once(
                id, user, () -> new Actions(codemode, back).perform(path, form).toJson());
        if (done.isEmpty()) {
            throw new HttpProblem(
                    409, "This was sent before, and the gateway stopped while it was at it. See whether it was done.");
        }
        String[] next = Json.text(done.path("next")).split("#", 2);
        return next[0]
                + (Json.text(done.path("notice")).isEmpty()
                        ? ""
                        : (next[0].contains("?") ? "&" : "?") + PARAMETER + "=" + id)
                + (next.length == 1 ? "" : "#" + next[1]);
    }

    /** What the form did that has led this user to a page with this query. */
    Optional<JsonNode> ledTo(User user, Map<String, String> query) {
        return Optional.ofNullable(query.get(PARAMETER))
                .flatMap(visits::find)
                .filter(visit -> visit.owner().equals(user.name()))
                .map(Visits.Visit::details);
    }
}
