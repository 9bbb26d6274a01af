package dev.codemode.cli.internal.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.cli.internal.client.DaemonFolder;
import dev.codemode.connectors.config.ConfigFile;
import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** The socket that a daemon listens on. Only its owner can reach the folder that it is in. */
final class DaemonSocket implements Closeable {
    /** The least that any system allows, less a little. */
    private static final int MAX_PATH_BYTES = 100;

    private final DaemonFolder folder;
    private final Path name;
    private final Path socket;
    private final ServerSocketChannel channel = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    private final String stamp;

    DaemonSocket(DaemonFolder folder, String build) throws IOException {
        this.folder = folder;
        this.name = folder.socket(build);
        remove(name);
        this.socket = name.toString().getBytes(UTF_8).length <= MAX_PATH_BYTES
                ? name
                : Files.createTempDirectory("codemode-").resolve("socket");
        Files.writeString(
                folder.latest(), String.valueOf(ProcessHandle.current().pid()));
        channel.bind(UnixDomainSocketAddress.of(socket), 1024);
        Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));
        if (!socket.equals(name)) {
            Files.createSymbolicLink(name, socket);
        }
        this.stamp = ConfigFile.stamp(name);
        if (stamp.isEmpty()) {
            throw new IOException(name + " has been removed");
        }
    }

    /** The next connection of the owner's. */
    SocketChannel accept() throws IOException {
        while (true) {
            SocketChannel client = channel.accept();
            try {
                if (folder.isOwners(client)) {
                    return client;
                }
            } catch (IOException _) {
                // It has gone already, or the home has.
            }
            client.close();
        }
    }

    boolean isOpen() {
        return channel.isOpen();
    }

    /** Whether another daemon has been started since, or this one can no longer be found. */
    boolean isSuperseded() {
        try {
            return !isListed()
                    || !Files.readString(folder.latest())
                            .equals(String.valueOf(ProcessHandle.current().pid()));
        } catch (IOException _) {
            return true;
        }
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            if (isListed()) {
                remove(name);
            } else if (!socket.equals(name)) {
                removeElsewhere(socket);
            }
        }
    }

    private boolean isListed() {
        return ConfigFile.stamp(name).equals(stamp);
    }

    private static void remove(Path name) throws IOException {
        if (Files.isSymbolicLink(name)) {
            removeElsewhere(Files.readSymbolicLink(name));
        }
        Files.deleteIfExists(name);
    }

    private static void removeElsewhere(Path socket) {
        var _ = socket.toFile().delete() && socket.resolveSibling("").toFile().delete();
    }
}
