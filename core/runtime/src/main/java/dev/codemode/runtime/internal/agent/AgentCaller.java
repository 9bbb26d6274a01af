package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Client;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;

/**
 * Who is calling.
 *
 * @param session the one that they are in unless they name another
 * @param showsSession whether replies name it, for a caller that has no other way to come back to it
 */
public record AgentCaller(String session, boolean showsSession, ApprovalPrompt approver, Client client) {}
