package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Client;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import java.time.Duration;
import java.util.Optional;

/**
 * Who is calling.
 *
 * @param session the one that they are in unless they name another
 * @param showsSession whether replies name it, for a caller that has no other way to come back to it
 * @param taskWait for a caller that takes a task in place of a reply: how long the run has to end before it becomes one
 */
public record AgentCaller(
        String session, boolean showsSession, ApprovalPrompt approver, Client client, Optional<Duration> taskWait) {}
