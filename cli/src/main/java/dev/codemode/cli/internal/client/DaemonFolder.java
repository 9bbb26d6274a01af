package dev.codemode.cli.internal.client;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import jdk.net.ExtendedSocketOptions;

/** The folder {@code daemon} in a home, which has a socket for each build's daemon. */
public record DaemonFolder(Path home) {
    private static final String SOCKET = ".sock";
    private static final int STICKY = 1 << 9;

    /** That of the home which the variables choose, by the gateway's own rule. */
    static DaemonFolder chosenBy(Map<String, String> environment) {
        String named = environment.getOrDefault("CODEMODE_HOME", "");
        String user = environment.getOrDefault("HOME", "");
        Path home = named.isEmpty()
                ? Path.of(user.isEmpty() ? System.getProperty("user.home") : user, ".codemode")
                : Path.of(named);
        return new DaemonFolder(home.toAbsolutePath());
    }

    public Path path() {
        return home.resolve("daemon");
    }

    /** It is a link to the socket if this path is too long for one. */
    public Path socket(String build) {
        return path().resolve(build + SOCKET);
    }

    /** Has the process id of the daemon that was started last. Any other ends when its work is done. */
    public Path latest() {
        return path().resolve("latest");
    }

    /** What the daemon's JVM has printed. */
    Path log() {
        return path().resolve("log");
    }

    /** Of all builds. Some may be left from daemons that were killed. */
    public List<Path> sockets() throws IOException {
        List<Path> sockets = new ArrayList<>();
        if (Files.isDirectory(path())) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(path(), "*" + SOCKET)) {
                files.forEach(sockets::add);
            }
        }
        return sockets;
    }

    /** Makes the folder, which only its owner may enter. */
    void prepare() throws IOException {
        if (((Integer) Files.getAttribute(Files.createDirectories(home), "unix:mode") & STICKY) != 0) {
            throw new IOException("the home is shared with other users");
        }
        Set<PosixFilePermission> ownerOnly = PosixFilePermissions.fromString("rwx------");
        Files.setPosixFilePermissions(home, ownerOnly);
        Files.setPosixFilePermissions(Files.createDirectories(path()), ownerOnly);
    }

    /**
     * Nothing if no daemon listens there, or if it ends before it has taken the connection.
     *
     * @throws IOException if something listens that does not answer in time, or is not the home's owner's
     */
    public Optional<Wire> connect(Path socket, Duration patience) throws IOException, InterruptedException {
        if (!socket.toFile().exists()) {
            return Optional.empty();
        }
        SocketChannel channel;
        try {
            channel = SocketChannel.open(
                    UnixDomainSocketAddress.of(Files.isSymbolicLink(socket) ? Files.readSymbolicLink(socket) : socket));
        } catch (IOException _) {
            return Optional.empty();
        }
        boolean isWelcome = false;
        try {
            // A client sends all its variables.
            if (!isOwners(channel)) {
                throw new IOException(socket + " belongs to another user");
            }
            isWelcome = awaitWelcome(channel, patience);
            return isWelcome ? Optional.of(Wire.over(channel)) : Optional.empty();
        } finally {
            if (!isWelcome) {
                channel.close();
            }
        }
    }

    /** Whether the process at the other end is of the user who owns the home. */
    public boolean isOwners(SocketChannel channel) throws IOException {
        return channel.getOption(ExtendedSocketOptions.SO_PEERCRED).user().equals(Files.getOwner(home));
    }

    private static boolean awaitWelcome(SocketChannel channel, Duration patience)
            throws IOException, InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        channel.configureBlocking(false);
        ByteBuffer first = ByteBuffer.allocate(1);
        try {
            while (channel.read(first) == 0) {
                if (deadline - System.nanoTime() < 0) {
                    throw new InterruptedIOException("the daemon does not answer");
                }
                Thread.sleep(1);
            }
        } catch (SocketException _) {
            return false;
        }
        channel.configureBlocking(true);
        return !first.hasRemaining();
    }
}
