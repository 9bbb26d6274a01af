package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.internal.Trace;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A script to run, and how. Each {@code with} method returns a changed copy. */
public final class RunSpec {
    private static final int MAX_INTENT_CHARS = 200;
    private static final Pattern UNPRINTED = Pattern.compile("[\\s\\p{Cc}\\p{Cf}\\p{Z}]+");

    private @Nullable String code;
    private @Nullable String resume;
    private @Nullable JsonNode argument;
    private @Nullable Long timeoutMs;
    private String session = "default";
    private String intent = "";
    private String handle = "";
    private boolean dryRun;
    private boolean reread;
    private ApprovalPrompt approver = ApprovalPrompt.NOBODY;

    private Client client = Client.NONE;

    private @Nullable String key;
    private Writer writer = Writer.CALLER;
    private RunWatcher watcher = RunWatcher.NONE;
    private boolean isBackground;
    private boolean isForModel;
    private Trace trace = Trace.NONE;

    /** Who wrote the code. The lines of the gateway's own mean nothing to the caller, and need no type check. */
    public enum Writer {
        CALLER,
        PLAN,
        /** The same few lines whatever is asked for, which would be no use as a snippet. */
        GATEWAY
    }

    private RunSpec() {}

    public static RunSpec of(String code) {
        return new RunSpec().withCode(code);
    }

    /** One call of a tool, given as the expression that names it. The argument is passed on. */
    public static RunSpec ofCall(String callee) {
        return new RunSpec().withCode(callee + "(args)", Writer.GATEWAY);
    }

    /** One call of a snippet. The argument is passed on. */
    public static RunSpec ofSnippet(String name) {
        return of(snippetCall(name));
    }

    public static String snippetCall(String name) {
        return "snippets[" + Json.quote(name) + "](args)";
    }

    /** Whether the code is of the kind that {@link #ofCall} writes. */
    public static boolean isPlainCall(String code) {
        return code.startsWith("tools[") && code.endsWith("](args)");
    }

    public static RunSpec resuming(String run) {
        RunSpec request = new RunSpec();
        request.resume = run;
        return request;
    }

    public RunSpec withCode(String code) {
        return withCode(code, Writer.CALLER);
    }

    public RunSpec withCode(String code, Writer writer) {
        RunSpec copy = copy();
        copy.code = code;
        copy.writer = writer;

        return copy;
    }

    public RunSpec withResume(String run) {
        RunSpec copy = copy();
        copy.resume = run;
        copy.key = null;
        return copy;
    }

    public RunSpec withArgument(JsonNode argument) {
        RunSpec copy = copy();
        copy.argument = argument;
        return copy;
    }

    public RunSpec withTimeoutMs(long timeoutMs) {
        if (timeoutMs < 1) {
            throw new IllegalArgumentException("the timeout must be at least 1 ms: " + timeoutMs);
        }
        RunSpec copy = copy();
        copy.timeoutMs = timeoutMs;
        return copy;
    }

    public RunSpec withSession(String session) {
        if (session.isEmpty() || session.length() > 100) {
            throw new IllegalArgumentException("a session's name must have 1 to 100 characters");
        }
        RunSpec copy = copy();
        copy.session = session;
        return copy;
    }

    public RunSpec withDryRun(boolean dryRun) {
        RunSpec copy = copy();
        copy.dryRun = dryRun;
        return copy;
    }

    /** It is made one line, and cut if it is long, since a run should not fail over its title. */
    public RunSpec withIntent(String intent) {
        RunSpec copy = copy();
        String start = Text.start(intent, 10 * MAX_INTENT_CHARS);
        copy.intent = Text.start(UNPRINTED.matcher(start).replaceAll(" ").strip(), MAX_INTENT_CHARS);
        return copy;
    }

    public RunSpec withReread(boolean reread) {
        RunSpec copy = copy();
        copy.reread = reread;
        return copy;
    }

    public RunSpec withKey(String key) {
        RunSpec copy = copy();
        copy.key = key;
        return copy;
    }

    public RunSpec withHandle(String handle) {
        RunSpec copy = copy();
        copy.handle = handle;
        return copy;
    }

    public RunSpec withApprover(ApprovalPrompt approver) {
        RunSpec copy = copy();
        copy.approver = approver;
        return copy;
    }

    public RunSpec withClient(Client client) {
        RunSpec copy = copy();
        copy.client = client;
        return copy;
    }

    /** The trace that the run's calls continue. */
    public RunSpec withTrace(Trace trace) {
        RunSpec copy = copy();
        copy.trace = trace;
        return copy;
    }

    public RunSpec withWatcher(RunWatcher watcher) {
        RunSpec copy = copy();
        copy.watcher = watcher;
        return copy;
    }

    /** For a run that may outlast its request, and so has a time limit of its own. */
    public RunSpec inBackground() {
        RunSpec copy = copy();
        copy.isBackground = true;
        return copy;
    }

    /** For a run that a model asks for, which would otherwise have made the calls itself. */
    public RunSpec forModel() {
        RunSpec copy = copy();
        copy.isForModel = true;
        return copy;
    }

    /** The time that the run has, under these limits. */
    public long timeoutMs(Limits limits) {
        return timeoutMs == null
                ? limits.get(isBackground ? Limit.BACKGROUND_TIMEOUT_MS : Limit.TIMEOUT_MS)
                : timeoutMs;
    }

    /** Its own, or else its client's. */
    public Trace trace() {
        return trace.fields().isEmpty() ? client.detail(Trace.class).orElse(trace) : trace;
    }

    RunWatcher watcher() {
        return watcher;
    }

    boolean isBackground() {
        return isBackground;
    }

    boolean isForModel() {
        return isForModel;
    }

    Optional<String> key() {
        return Optional.ofNullable(key);
    }

    String handle() {
        return handle;
    }

    Writer writer() {
        return writer;
    }

    public Client client() {
        return client;
    }

    public @Nullable String code() {
        return code;
    }

    public @Nullable String resume() {
        return resume;
    }

    public @Nullable JsonNode argument() {
        return argument;
    }

    public String session() {
        return session;
    }

    public boolean dryRun() {
        return dryRun;
    }

    public ApprovalPrompt approver() {
        return approver;
    }

    String intent() {
        return intent;
    }

    boolean reread() {
        return reread;
    }

    private RunSpec copy() {
        RunSpec copy = new RunSpec();
        copy.code = code;
        copy.resume = resume;
        copy.argument = argument;
        copy.timeoutMs = timeoutMs;
        copy.session = session;
        copy.intent = intent;
        copy.dryRun = dryRun;
        copy.reread = reread;
        copy.approver = approver;
        copy.client = client;

        copy.key = key;
        copy.writer = writer;
        copy.handle = handle;
        copy.watcher = watcher;
        copy.isBackground = isBackground;
        copy.isForModel = isForModel;
        copy.trace = trace;
        return copy;
    }
}
