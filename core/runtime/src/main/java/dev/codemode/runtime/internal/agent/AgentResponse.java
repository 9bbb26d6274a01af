package dev.codemode.runtime.internal.agent;

import dev.codemode.runtime.internal.background.BackgroundReport;
import dev.codemode.runtime.internal.run.RunReply;
import java.util.List;
import java.util.Optional;

/**
 * What an agent gets back. The text is never longer than {@code limits.outputChars}.
 *
 * @param background there if the request was for a run that may outlast it
 */
public record AgentResponse(
        String text,
        List<RunReply.Media> media,
        List<RunReply.Link> links,
        boolean isError,
        boolean madeSnippet,
        Optional<BackgroundReport> background) {}
