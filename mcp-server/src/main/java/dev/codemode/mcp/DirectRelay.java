package dev.codemode.mcp;

import static java.lang.System.Logger.Level.INFO;

import java.io.IOException;
import java.io.OutputStream;

/** Writes to a client that goes when this process does. */
record DirectRelay(OutputStream output) implements Relay {
    private static final System.Logger LOG = System.getLogger(DirectRelay.class.getName());

    @Override
    public synchronized void send(byte[] message) {
        try {
            output.write(message);
            output.write('\n');
            output.flush();
        } catch (IOException e) {
            LOG.log(INFO, "cannot write to the client: {0}", e.getMessage());
        }
    }
}
