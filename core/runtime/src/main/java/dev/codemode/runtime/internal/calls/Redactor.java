package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.store.StoreException;
import tools.jackson.databind.JsonNode;

/** Cleans what one user is shown: secrets are taken out, and personal data is masked. */
public record Redactor(Secrets secrets, Masks masks) {
    public JsonNode clean(JsonNode value) {
        try {
            return masks.hide(secrets.redact(value));
        } catch (StoreException _) {
            // The rest of a reply is most needed just when the store has failed.
            return Json.string("[not shown, since it could not be masked]");
        }
    }

    /** The start of a value, to be quoted in a message. It is cleaned first, since half a secret is not recognised. */
    public String excerpt(JsonNode value, int maxChars) {
        return Json.write(JsonCutter.cut(clean(value), maxChars));
    }
}
