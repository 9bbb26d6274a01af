package dev.codemode.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.Tasks;
import java.time.Duration;
import tools.jackson.databind.node.ObjectNode;

/** What the tasks of all revisions have in common. */
final class TaskFields {
    /** The journal keeps a task for longer, unless it is set not to. */
    static final long TTL_MS = Duration.ofDays(1).toMillis();

    static final long POLL_MS = 1000;

    private TaskFields() {}

    static ObjectNode of(Tasks.Task task) {
        ObjectNode json = Json.object()
                .put("taskId", task.id())
                .put("createdAt", task.createdAt().toString())
                .put("lastUpdatedAt", task.updatedAt().toString());
        return task.message().isEmpty() ? json : json.put("statusMessage", task.message());
    }

    static RpcException noSuchTask(String id) {
        return new RpcException(RpcException.INVALID_PARAMS, "There is no task " + Text.start(id, 100));
    }
}
