package dev.codemode.cli.internal.daemon;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.internal.Platform;
import dev.codemode.connectors.process.ServerProcess;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What this daemon holds: its clients, its child processes and their memory. */
final class DaemonStatus {
    private DaemonStatus() {}

    static JsonNode of(Instant startedAt, List<JsonNode> clients) {
        ProcessHandle daemon = ProcessHandle.current();
        ObjectNode status = Json.object()
                .put("pid", daemon.pid())
                .put("startedAt", startedAt.toString())
                .put("memoryMb", megabytes(Stream.concat(Stream.of(daemon), daemon.descendants())))
                .put("ownMemoryMb", megabytes(Stream.of(daemon)));
        status.putArray("clients").addAll(clients);
        Map<ProcessHandle, String> servers = ServerProcess.running();
        ArrayNode listedServers = status.putArray("servers");
        ArrayNode workers = status.putArray("workers");
        for (ProcessHandle child : daemon.children().sorted().toList()) {
            ObjectNode entry = Json.object()
                    .put("pid", child.pid())
                    .put("memoryMb", megabytes(Stream.concat(Stream.of(child), child.descendants())));
            if (servers.containsKey(child)) {
                listedServers.add(entry.put("name", servers.get(child)));
            } else if (child.info().command().equals(daemon.info().command())) {
                workers.add(entry);
            }
        }
        return status;
    }

    private static long megabytes(Stream<ProcessHandle> processes) {
        return processes.mapToLong(process -> Platform.memoryKb(process.pid())).sum() / 1024;
    }
}
