package dev.codemode.runtime;

import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The servers' prompts and resources, under the user's policy and in the shapes that MCP gives them. What is not there
 * is a {@link NotFoundException}, what the policy keeps back a {@link NotAllowedException}, and a server's failure a
 * {@link dev.codemode.catalog.SourceException}.
 */
public final class Offers {
    /** How far a list may go to be up to date. */
    public enum Effort {
        /** Starts no server, and waits for none. */
        AS_KNOWN,
        /** Asks the servers that run, starts those whose lists were never seen, and waits a few seconds for them. */
        ASK
    }

    private final UserAccess access;

    Offers(UserAccess access) {
        this.access = access;
    }

    /** Each is named {@code server_prompt}. */
    public List<JsonNode> prompts(Effort effort) throws InterruptedException {
        return access.get(scope -> scope.offerings().prompts(effort == Effort.ASK));
    }

    public List<JsonNode> resources(Effort effort) throws InterruptedException {
        return access.get(scope -> scope.offerings().resources(effort == Effort.ASK));
    }

    public List<JsonNode> templates(Effort effort) throws InterruptedException {
        return access.get(scope -> scope.offerings().templates(effort == Effort.ASK));
    }

    /** The result of {@code prompts/get}. */
    public ObjectNode prompt(String name, JsonNode arguments, AgentTools.Caller caller) throws InterruptedException {
        return access.get(scope ->
                scope.offerings().prompt(name, arguments, new ApproverPrompt(caller.approver()), caller.client()));
    }

    /** The result of {@code resources/read}. */
    public ObjectNode read(String uri, AgentTools.Caller caller) throws InterruptedException {
        return access.get(scope -> scope.offerings().read(uri, new ApproverPrompt(caller.approver()), caller.client()));
    }

    /** The result of {@code completion/complete}, for its parameters. */
    public ObjectNode complete(JsonNode params) throws InterruptedException {
        return access.get(scope -> scope.offerings().complete(params));
    }

    /** Has the resource's server report its changes, for as long as {@link #versionOf} is asked every few seconds. */
    public void subscribe(String uri) throws InterruptedException {
        access.run(scope -> scope.offerings().subscribe(uri));
    }

    /** A number that changes when the server reports a change of the resource. It does not wait. */
    public long versionOf(String uri) throws InterruptedException {
        return access.get(scope -> scope.offerings().versionOf(uri));
    }
}
