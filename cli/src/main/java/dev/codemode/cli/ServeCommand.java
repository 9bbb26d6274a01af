package dev.codemode.cli;

import dev.codemode.mcp.StdioServer;
import dev.codemode.runtime.Codemode;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Serve execute_code and get_tool_definitions to an MCP client.")
final class ServeCommand extends Subcommand {
    @Option(names = "--transport", paramLabel = "stdio", description = "The only transport so far, and the default.")
    private String transport = "stdio";

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (!transport.equals("stdio")) {
            throw new IllegalArgumentException("--transport must be stdio, not " + transport);
        }
        // Whatever a library may print must not get into the protocol.
        System.setOut(System.err);
        try (Codemode codemode = gateway().open(true)) {
            codemode.warmUp();
            new StdioServer(codemode, System.in, new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)))
                    .serve();
        }
        return ExitStatus.DONE;
    }
}
