package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import tools.jackson.databind.JsonNode;

/** The form of a call's failure in the journal. */
final class StoredFailure {
    private StoredFailure() {}

    static String write(Failure failure) {
        return Json.write(Json.object()
                .put("code", failure.code().name())
                .put("message", failure.message())
                .put("hint", failure.hint())
                .put("data", failure.dataJson()));
    }

    static Failure read(String json) {
        JsonNode stored = Json.parse(json);
        return new Failure(
                ErrorCode.valueOf(Json.text(stored.path("code"))),
                Json.text(stored.path("message")),
                Json.text(stored.path("hint")),
                0,
                Json.text(stored.path("data")));
    }
}
