package dev.codemode.runtime.internal.offerings;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.SourceException;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.run.Runner;
import dev.codemode.runtime.internal.tools.ServerOfferings;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;

/** Fetches a prompt or a resource in a run of one call, which thus passes the gate and is in the journal. */
public final class Fetcher {
    /** Keeps these results out of the {@code $results} that scripts count in. */
    private static final String SESSION = "prompts and resources";

    private final Runner runner;
    private final Map<String, String> pausedRunsByCall = new ConcurrentHashMap<>();

    public Fetcher(Runner runner) {
        this.runner = runner;
    }

    /** A client cannot name a run to resume, so asking again for what waits for approval resumes that run. */
    JsonNode fetch(
            ServerOfferings server,
            Offerings.Request request,
            JsonNode arguments,
            ApprovalPrompt approver,
            Client client)
            throws InterruptedException {
        NamedTool tool =
                server.toolFor(request).orElseThrow(() -> RequestException.notFound("its server no longer offers it"));
        String call = tool.path() + Json.write(arguments);
        RunSpec spec = RunSpec.ofCall("tools[%s][%s]"
                        .formatted(
                                Json.quote(tool.server().exact()),
                                Json.quote(tool.tool().name())))
                .withArgument(arguments)
                .withSession(SESSION)
                .withIntent(
                        request == Offerings.Request.GET_PROMPT
                                ? "Get a prompt for the client"
                                : "Read a resource for the client")
                .withApprover(approver)
                .withClient(client);
        String paused = pausedRunsByCall.remove(call);
        RunReply reply = runner.run(paused == null ? spec : spec.withResume(paused));
        String message = Json.text(reply.json().at("/error/message"));
        return switch (reply.errorCode().orElse(null)) {
            case null -> reply.resultWithMedia();
            case APPROVAL_REQUIRED -> {
                pausedRunsByCall.put(call, reply.run());
                throw RequestException.notAllowed(
                        "%s. Once the run %s is approved, ask again".formatted(message, reply.run()));
            }
            case DENIED -> throw RequestException.notAllowed(message);
            case TOOL_ERROR, INVALID_ARGUMENTS, UNKNOWN_TOOL -> throw RequestException.notFound(message);
            case CANCELLED -> throw new InterruptedException();
            default -> throw new SourceException(SourceException.Kind.UNAVAILABLE, message);
        };
    }
}
