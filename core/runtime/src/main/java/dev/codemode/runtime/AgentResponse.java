package dev.codemode.runtime;

import java.util.List;

/** What an agent gets back. The text is never longer than {@code limits.outputChars}. */
record AgentResponse(String text, List<RunReply.Media> media, boolean isError, boolean madeSnippet) {}
