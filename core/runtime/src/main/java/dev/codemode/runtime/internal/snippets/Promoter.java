package dev.codemode.runtime.internal.snippets;

import dev.codemode.runtime.internal.run.FinishedRun;
import dev.codemode.runtime.internal.run.ReplyWriter;
import dev.codemode.runtime.internal.run.RunListener;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.SnippetException;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Decides whether a run that succeeded becomes a snippet: because its header asks, or because it keeps recurring. */
public record Promoter(HeaderPromoter byHeader, RepetitionPromoter byRepetition, Identity user) implements RunListener {
    @Override
    public void onSuccess(FinishedRun finished, JsonNode result, ReplyWriter reply) {
        if (finished.writer() == RunSpec.Writer.GATEWAY) {
            return;
        }
        SuccessfulScript script = SuccessfulScript.of(finished, result);
        try {
            Optional<Header> header = Header.find(script.code());
            switch (header.isPresent()
                    ? new Finding.Promoted(byHeader.promote(script, header.get()))
                    : byRepetition.consider(script)) {
                case Finding.Promoted(Snippet saved) -> announce(saved, reply);
                case Finding.Pointer(String text) -> reply.warn(text);
                case Finding.Nothing _ -> {}
            }
        } catch (SnippetException e) {
            reply.warn("The script was not saved as a snippet: " + e.getMessage());
        } catch (InterruptedException _) {
            // The run is over, so a cancellation has nothing left to stop but this wait.
        }
    }

    private void announce(Snippet saved, ReplyWriter reply) {
        if (saved.state() != Snippet.State.CANDIDATE) {
            reply.promoted(saved.name());
        } else if (user.isLocal()) {
            reply.warn("The snippet %s waits for a person to run `codemode snippets promote %<s`."
                    .formatted(saved.name()));
        } else {
            reply.warn("The snippet %s waits for review in the gateway's console.".formatted(saved.name()));
        }
    }
}
