package dev.codemode.runtime.internal.gateway;

import dev.codemode.runtime.internal.calls.ReadCache;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.Settings;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tracing.Tracing;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * One version of the configuration, with the servers and workers that go with it. A request sees one snapshot from start
 * to end, and so never half of an edit.
 *
 * @param directory with no policy
 * @param notices what every reply is to say about the gateway itself
 * @param scopes those that have been wired so far
 */
record Snapshot(
        ConfigurationSource.Contents contents,
        ToolDirectory directory,
        LazySandbox sandbox,
        ReadCache cache,
        Tracing tracing,
        List<String> notices,
        Map<Identity, UserScope> scopes) {
    Settings settings() {
        return contents.settings();
    }

    Snapshot withNotice(String text) {
        return new Snapshot(contents, directory, sandbox, cache, tracing, List.of(text), new ConcurrentHashMap<>());
    }

    /** What has to be closed once no snapshot has it. */
    Stream<AutoCloseable> resources() {
        return Stream.concat(Stream.of(sandbox, tracing), directory.sources().stream());
    }
}
