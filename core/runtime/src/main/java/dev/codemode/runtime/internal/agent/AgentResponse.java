package dev.codemode.runtime.internal.agent;

import dev.codemode.runtime.internal.run.RunReply;
import java.util.List;

/** What an agent gets back. The text is never longer than {@code limits.outputChars}. */
public record AgentResponse(
        String text, List<RunReply.Media> media, List<RunReply.Link> links, boolean isError, boolean madeSnippet) {}
