package dev.codemode.benchmarks.model;

import com.knuddels.jtokkit.Encodings;
import com.knuddels.jtokkit.api.Encoding;
import com.knuddels.jtokkit.api.EncodingType;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.model.Turn;

/** Adds up the tokens of a chat's requests: the provider's figures, or an estimate where it gives none. */
final class TokenMeter {
    private static final Encoding TOKENIZER =
            Encodings.newLazyEncodingRegistry().getEncoding(EncodingType.O200K_BASE);

    private long context;
    private long input;
    private long output;
    private boolean isEstimate;

    /** Notes a text that the next request and all later ones hold. */
    void sending(String text) {
        context += TOKENIZER.countTokensOrdinary(text);
    }

    void received(Turn turn) {
        long sent = context;
        sending(turn.text());
        turn.calls().forEach(call -> sending(call.name() + Json.write(call.arguments())));
        Turn.Usage usage = turn.usage().orElse(new Turn.Usage(sent, context - sent));
        input += usage.input();
        output += usage.output();
        isEstimate |= turn.usage().isEmpty();
    }

    TokenCount count() {
        return new TokenCount(input, output, isEstimate);
    }
}
