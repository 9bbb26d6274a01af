package dev.codemode.cli.internal.command;

import dev.codemode.cli.internal.logging.LogFile;
import dev.codemode.mcp.StdioServer;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.Optional;

/** For a command that has this process to itself. */
public final class OwnPlacement implements Placement {
    @Override
    public Codemode.Builder builder(Optional<String> session) {
        return Codemode.builder();
    }

    @Override
    public void startLog(Codemode codemode) {
        LogFile.start(codemode.home(), Hosting.of(codemode)::redactForLog);
    }

    @Override
    public void onInterrupt(Runnable action) {
        Runtime.getRuntime().addShutdownHook(new Thread(action));
    }

    @Override
    public void serve(Codemode codemode) throws IOException, InterruptedException {
        new StdioServer(codemode, System.in, new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)))
                .serve();
    }
}
