package dev.codemode.cli;

import picocli.CommandLine.Mixin;

/** A command that only has subcommands, which can be sent to a server. */
abstract class CommandGroup implements RemoteOptions.Holder {
    @Mixin
    private final RemoteOptions remote = new RemoteOptions();

    @Override
    public RemoteOptions remote() {
        return remote;
    }
}
