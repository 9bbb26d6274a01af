package dev.codemode.runtime.internal.tools;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/** Collects the prompts and resources of a directory's servers. The policy is not applied. */
public final class OfferingsSurvey {
    private OfferingsSurvey() {}

    /**
     * As far as they are known after this long.
     *
     * @param isRequested whether a client waits for them. If not, no server is started
     */
    public static List<ServerOfferings> of(ToolDirectory directory, Duration patience, boolean isRequested)
            throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        List<Server> servers = candidates(directory, patience, isRequested);
        try {
            CompletableFuture.allOf(servers.stream()
                            .map(server -> directory.updateOfferings(server.name(), isRequested))
                            .toArray(CompletableFuture<?>[]::new))
                    .get(deadline - System.nanoTime(), NANOSECONDS);
        } catch (ExecutionException | TimeoutException _) {
            // What comes later is announced as a change.
        }
        return servers.stream()
                .flatMap(server -> {
                    ServerLink link = directory.link(server.name());
                    return link
                            .offeringsLastSeen()
                            .map(lists -> new ServerOfferings(link.latest().orElse(server), lists))
                            .stream();
                })
                .toList();
    }

    /** The servers whose tools show that they have prompts or resources. */
    private static List<Server> candidates(ToolDirectory directory, Duration patience, boolean isRequested)
            throws InterruptedException {
        List<ServerName> names = directory.namesInUse().stream()
                .filter(name -> directory.source(name).offerings().isPresent())
                .toList();
        if (isRequested) {
            var _ = directory.visibleSoFar(names, patience);
        } else {
            // A server that has announced a change is asked for its tools again, since it may now have one for prompts.
            var _ = directory.visibleIfAsked(patience);
        }
        return names.stream()
                .flatMap(name -> directory.link(name).latest().stream())
                .filter(OfferingsLink::mayHaveAny)
                .toList();
    }
}
