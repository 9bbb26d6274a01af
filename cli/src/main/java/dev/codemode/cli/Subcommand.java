package dev.codemode.cli;

import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that works on a gateway, and returns its exit status. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    final Gateway gateway() {
        return ((Main) Objects.requireNonNull(spec).root().userObject()).gateway;
    }
}
