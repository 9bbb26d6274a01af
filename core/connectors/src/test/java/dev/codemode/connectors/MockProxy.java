package dev.codemode.connectors;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.codemode.catalog.Detached;
import dev.codemode.connectors.http.internal.Passwords;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** An HTTP and SOCKS 5 proxy on loopback. Whatever host it is asked for, it connects to that port on loopback. */
final class MockProxy implements AutoCloseable {
    private static final Pattern REQUEST_LINE = Pattern.compile("(\\w+) (?:http://)?([\\w.]+):(\\d+)");

    /** For each connection, its first method and the host. */
    final List<String> asked = new CopyOnWriteArrayList<>();

    /** The status and headers with which it refuses a password. */
    volatile String refusal = "407 Who\r\nProxy-Authenticate: Basic realm=\"x\"";

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final String password;

    /** @param password the {@code user:password} that it wants, or empty */
    MockProxy(String password) throws IOException {
        this.password = password;
        var _ = Detached.start(() -> {
            while (true) {
                Socket client = listener.accept();
                var _ = Detached.start(() -> serve(client));
            }
        });
    }

    String address() {
        return "127.0.0.1:" + listener.getLocalPort();
    }

    @Override
    public void close() {
        try {
            listener.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean serve(Socket client) throws IOException {
        try (client) {
            DataInputStream input = new DataInputStream(client.getInputStream());
            OutputStream output = client.getOutputStream();
            int first = input.read();
            if (first == 5) {
                input.skipNBytes(input.read());
                output.write(new byte[] {5, 0});
                input.skipNBytes(4);
                asked.add("SOCKS " + new String(input.readNBytes(input.read()), ISO_8859_1));
                int port = input.readUnsignedShort();
                output.write(new byte[] {5, 0, 0, 1, 0, 0, 0, 0, 0, 0});
                return relay(client, port, "");
            }
            StringBuilder head = new StringBuilder().append((char) first);
            while (head.indexOf("\r\n\r\n") < 0) {
                head.append((char) input.readUnsignedByte());
            }
            MatchResult request =
                    REQUEST_LINE.matcher(head).results().findFirst().orElseThrow();
            if (!password.isEmpty() && head.indexOf("Proxy-Authorization: " + Passwords.basic(password)) < 0) {
                output.write("HTTP/1.1 %s\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"
                        .formatted(refusal)
                        .getBytes(ISO_8859_1));
                client.shutdownOutput();
                input.transferTo(OutputStream.nullOutputStream());
                return false;
            }
            asked.add(request.group(1) + " " + request.group(2));
            boolean isTunnel = request.group(1).equals("CONNECT");
            output.write((isTunnel ? "HTTP/1.1 200 OK\r\n\r\n" : "").getBytes(ISO_8859_1));
            return relay(client, Integer.parseInt(request.group(3)), isTunnel ? "" : head.toString());
        }
    }

    private static boolean relay(Socket client, int port, String start) throws IOException {
        try (Socket server = new Socket(InetAddress.getLoopbackAddress(), port)) {
            server.getOutputStream().write(start.getBytes(ISO_8859_1));
            var _ = Detached.start(() -> client.getInputStream().transferTo(server.getOutputStream()));
            return server.getInputStream().transferTo(client.getOutputStream()) > 0;
        }
    }
}
