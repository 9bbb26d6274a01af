package dev.codemode.connectors;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.internal.Platform;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.http.Challenge;
import dev.codemode.connectors.http.Credentials;
import dev.codemode.connectors.process.ArgumentTemplate;
import dev.codemode.connectors.process.CommandSource;
import dev.codemode.connectors.process.ServerCommand;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Gets a server's headers from a command, for tokens that are short-lived or kept in a password manager. */
final class HeadersHelper implements Credentials {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final int MAX_BYTES = 1_000_000;

    /** Not every server answers an expired token with 401. */
    private static final Duration MAX_AGE = Duration.ofMinutes(5);

    private final Tool tool = new Tool("headersHelper", "", Json.object(), null, Tool.Traits.READ_ONLY);
    private final ToolSource command;
    private final Credentials login;
    private final BiConsumer<String, String> onHeader;
    private final Lock running = new ReentrantLock();
    private Map<String, String> headers = Map.of();
    private boolean hasChanged;
    private long fetchedAt = System.nanoTime() - MAX_AGE.toNanos();

    /**
     * @param line for the system's shell
     * @param setting gives the directory and the environment
     * @param login what is tried when fresh headers are no different
     */
    HeadersHelper(String line, ServerCommand setting, Credentials login, BiConsumer<String, String> onHeader) {
        List<String> words = Platform.inShell(line);
        this.command = new CommandSource(
                tool.name(),
                List.of(new CommandSource.Program(tool, new ArgumentTemplate(List.of(words), Set.of()), "")),
                setting,
                new Bounds(TIMEOUT, TIMEOUT, Duration.ZERO, MAX_BYTES));
        this.login = login;
        this.onHeader = onHeader;
    }

    @Override
    public Map<String, String> headers() throws InterruptedException {
        running.lockInterruptibly();
        try {
            fetchIfOlderThan(MAX_AGE);
            return headers;
        } finally {
            running.unlock();
        }
    }

    @Override
    public Optional<String> token() throws InterruptedException {
        return login.token();
    }

    @Override
    public boolean renew(Optional<String> rejected, Challenge challenge) throws InterruptedException {
        long turnedAwayAt = System.nanoTime();
        running.lockInterruptibly();
        try {
            // Calls that are turned away together run the command once.
            if (fetchedAt - turnedAwayAt < 0) {
                fetchIfOlderThan(Duration.ZERO);
            }
            if (hasChanged) {
                return true;
            }
        } finally {
            running.unlock();
        }
        return login.renew(rejected, challenge);
    }

    private void fetchIfOlderThan(Duration age) throws InterruptedException {
        if (System.nanoTime() - fetchedAt >= age.toNanos()) {
            Map<String, String> fresh = fetch();
            fresh.forEach(onHeader);
            hasChanged = !fresh.equals(headers);
            headers = fresh;
            fetchedAt = System.nanoTime();
        }
    }

    /** What it printed is never quoted, since that is meant to be a secret. */
    private Map<String, String> fetch() throws InterruptedException {
        ToolResult result;
        try {
            result = command.call(new ToolCall(tool, Json.object()));
        } catch (SourceException e) {
            throw failure(
                    e.kind() == SourceException.Kind.TIMED_OUT
                            ? "it took over " + TIMEOUT.toSeconds() + " s"
                            : e.getMessage());
        }
        if (result.isError()) {
            throw failure(result.text());
        }
        JsonNode printed = Json.parseOrString(result.text());
        if (!printed.isObject() || !printed.valueStream().allMatch(JsonNode::isString)) {
            throw failure("it must print a JSON object whose values are strings");
        }
        return printed.propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, header -> header.getValue().stringValue()));
    }

    private static SourceException failure(String why) {
        return new SourceException(SourceException.Kind.UNAVAILABLE, "its headersHelper failed: " + why);
    }
}
