package dev.codemode.runtime;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A script to run, and how. Each {@code with} method returns a changed copy. */
final class RunSpec {
    private @Nullable String code;
    private @Nullable String resume;
    private @Nullable JsonNode argument;
    private @Nullable Long timeoutMs;
    private String session = "default";
    private boolean dryRun;
    private ApprovalPrompt approver = ApprovalPrompt.NOBODY;

    private Client client = Client.NONE;

    private @Nullable String key;
    private Writer writer = Writer.CALLER;

    /** Who wrote the code. The lines of the gateway's own mean nothing to the caller, and need no type check. */
    enum Writer {
        CALLER,
        PLAN,
        /** The same few lines whatever is asked for, which would be no use as a snippet. */
        GATEWAY
    }

    private RunSpec() {}

    static RunSpec of(String code) {
        return new RunSpec().withCode(code);
    }

    /** One call of a tool, given as the expression that names it. The argument is passed on. */
    static RunSpec ofCall(String callee) {
        return new RunSpec().withCode(callee + "(args)", Writer.GATEWAY);
    }

    /** One call of a snippet. The argument is passed on. */
    static RunSpec ofSnippet(String name) {
        return of(snippetCall(name));
    }

    static String snippetCall(String name) {
        return "snippets[" + Json.quote(name) + "](args)";
    }

    static RunSpec resuming(String run) {
        RunSpec request = new RunSpec();
        request.resume = run;
        return request;
    }

    RunSpec withCode(String code) {
        return withCode(code, Writer.CALLER);
    }

    RunSpec withCode(String code, Writer writer) {
        RunSpec copy = copy();
        copy.code = code;
        copy.writer = writer;

        return copy;
    }

    RunSpec withResume(String run) {
        RunSpec copy = copy();
        copy.resume = run;
        copy.key = null;
        return copy;
    }

    RunSpec withArgument(JsonNode argument) {
        RunSpec copy = copy();
        copy.argument = argument;
        return copy;
    }

    RunSpec withTimeoutMs(long timeoutMs) {
        if (timeoutMs < 1) {
            throw new IllegalArgumentException("the timeout must be at least 1 ms: " + timeoutMs);
        }
        RunSpec copy = copy();
        copy.timeoutMs = timeoutMs;
        return copy;
    }

    RunSpec withSession(String session) {
        if (session.isEmpty() || session.length() > 100) {
            throw new IllegalArgumentException("a session's name must have 1 to 100 characters");
        }
        RunSpec copy = copy();
        copy.session = session;
        return copy;
    }

    RunSpec withDryRun(boolean dryRun) {
        RunSpec copy = copy();
        copy.dryRun = dryRun;
        return copy;
    }

    RunSpec withKey(String key) {
        RunSpec copy = copy();
        copy.key = key;
        return copy;
    }

    RunSpec withApprover(ApprovalPrompt approver) {
        RunSpec copy = copy();
        copy.approver = approver;
        return copy;
    }

    RunSpec withClient(Client client) {
        RunSpec copy = copy();
        copy.client = client;
        return copy;
    }

    Optional<String> key() {
        return Optional.ofNullable(key);
    }

    Writer writer() {
        return writer;
    }

    Client client() {
        return client;
    }

    @Nullable
    String code() {
        return code;
    }

    @Nullable
    String resume() {
        return resume;
    }

    @Nullable
    JsonNode argument() {
        return argument;
    }

    @Nullable
    Long timeoutMs() {
        return timeoutMs;
    }

    String session() {
        return session;
    }

    boolean dryRun() {
        return dryRun;
    }

    ApprovalPrompt approver() {
        return approver;
    }

    private RunSpec copy() {
        RunSpec copy = new RunSpec();
        copy.code = code;
        copy.resume = resume;
        copy.argument = argument;
        copy.timeoutMs = timeoutMs;
        copy.session = session;
        copy.dryRun = dryRun;
        copy.approver = approver;
        copy.client = client;

        copy.key = key;
        copy.writer = writer;
        return copy;
    }
}
