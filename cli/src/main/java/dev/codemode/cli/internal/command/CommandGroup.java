package dev.codemode.cli.internal.command;

import picocli.CommandLine.Mixin;

/** A command that only has subcommands, which can be sent to a server. */
public abstract class CommandGroup implements RemoteOptions.Holder {
    @Mixin
    private final RemoteOptions remote = new RemoteOptions();

    @Override
    public RemoteOptions remote() {
        return remote;
    }
}
