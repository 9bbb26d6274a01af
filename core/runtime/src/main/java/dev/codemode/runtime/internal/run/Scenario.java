package dev.codemode.runtime.internal.run;

import dev.codemode.runtime.internal.journal.RunChain;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.Event;
import dev.codemode.sandbox.Script;
import java.util.List;

/** All that a script starts from, other than the answers to its calls. */
public record Scenario(
        RunChain chain, String code, String argumentJson, List<Event> precedent, RunSnippets snippets, int timeoutMs) {
    Scenario after(List<Event> events) {
        return new Scenario(chain, code, argumentJson, events, snippets, timeoutMs);
    }

    Scenario within(int millis) {
        return new Scenario(chain, code, argumentJson, precedent, snippets, Math.min(timeoutMs, millis));
    }

    Script script(ToolDirectory directory) {
        return new Script(code, argumentJson, timeoutMs, chain.origin(), directory.namespaces(), precedent);
    }
}
