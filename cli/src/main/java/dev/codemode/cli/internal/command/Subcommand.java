package dev.codemode.cli.internal.command;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.internal.CommandHints;
import dev.codemode.console.Operation;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A command that works on a gateway, and returns its exit status. */
public abstract class Subcommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    protected final Gateway gateway() {
        CommandSpec options = Objects.requireNonNull(spec).root().mixins().get(Gateway.MIXIN);
        return (Gateway) Objects.requireNonNull(options).userObject();
    }

    /** The session whose running servers the command uses. Without one, its servers end with it. */
    public Optional<String> session() {
        return Objects.requireNonNull(spec).mixins().values().stream()
                .map(CommandSpec::userObject)
                .filter(RunOptions.class::isInstance)
                .map(options -> ((RunOptions) options).session())
                .findFirst();
    }

    /** The server that the command is to be sent to, if there is one. */
    protected final Optional<RemoteGateway> remoteGateway() {
        for (CommandSpec command = spec; command != null; command = command.parent()) {
            if (command.userObject() instanceof RemoteOptions.Holder holder) {
                return holder.remote().gateway();
            }
        }
        return Optional.empty();
    }

    /** Completes the commands that a message suggests with the options that say where this one works. */
    public final CommandHints hints() {
        return remoteGateway()
                .map(RemoteGateway::hints)
                .orElseGet(() -> gateway().hints());
    }

    /** Here or on that server. A null among the values is left out. */
    public final JsonNode perform(Operation operation, ObjectNode values) throws IOException, InterruptedException {
        Optional<RemoteGateway> remote = remoteGateway();
        values.removeIf(JsonNode::isNull);
        return remote.isPresent()
                ? remote.get().perform(operation, values, gateway())
                : operation.perform(gateway().open(), values);
    }

    public final JsonNode perform(Operation operation, String name, String value)
            throws IOException, InterruptedException {
        return perform(operation, Json.object().put(name, value));
    }
}
