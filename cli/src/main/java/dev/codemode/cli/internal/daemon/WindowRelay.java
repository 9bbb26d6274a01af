package dev.codemode.cli.internal.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.cli.internal.client.Packet;
import dev.codemode.cli.internal.client.Request;
import dev.codemode.mcp.Relay;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * The way to an MCP client through its thin client, which outlives the daemon.
 *
 * @param isHandedOver once this holds, open requests are left for the next daemon to answer. Notes are still sent
 */
record WindowRelay(ClientLink link, BooleanSupplier isHandedOver) implements Relay {
    @Override
    public void send(byte[] message) {
        answer(new Packet(Packet.Kind.OUTPUT, 0, asLine(message)));
    }

    @Override
    public void settle(long line, byte[] message) {
        answer(new Packet(Packet.Kind.SETTLE, line, asLine(message)));
    }

    @Override
    public void keep(long line, byte[] message, String note) {
        answer(new Packet(Packet.Kind.KEEP, line, note + "\n" + new String(asLine(message), UTF_8)));
    }

    @Override
    public void note(long line, String note) {
        link.send(new Packet(Packet.Kind.NOTE, line, note));
    }

    @Override
    public String earlierNote(long line) {
        return earlier(line).note();
    }

    @Override
    public int deathsWith(long line) {
        return earlier(line).deaths();
    }

    private void answer(Packet packet) {
        if (!isHandedOver.getAsBoolean()) {
            link.send(packet);
        }
    }

    private Request.Earlier earlier(long line) {
        return link.request().earlier().getOrDefault(line, new Request.Earlier("", 0));
    }

    private static byte[] asLine(byte[] message) {
        if (message.length == 0) {
            return message;
        }
        byte[] line = Arrays.copyOf(message, message.length + 1);
        line[message.length] = '\n';
        return line;
    }
}
