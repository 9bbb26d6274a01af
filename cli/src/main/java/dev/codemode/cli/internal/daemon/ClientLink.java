package dev.codemode.cli.internal.daemon;

import dev.codemode.catalog.Detached;
import dev.codemode.cli.internal.client.Packet;
import dev.codemode.cli.internal.client.Request;
import dev.codemode.cli.internal.client.Wire;
import dev.codemode.cli.internal.terminal.Invocation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** A client's process, as a command in the daemon sees it. What is sent to a client that has gone is dropped. */
final class ClientLink implements Invocation {
    private final Wire wire;
    private final Request request;
    private final ClientInput input = new ClientInput(() -> send(new Packet(Packet.Kind.READ_INPUT)));
    private final Map<Long, CompletableFuture<Optional<String>>> prompts = new ConcurrentHashMap<>();
    private final AtomicLong lastPrompt = new AtomicLong();

    ClientLink(Wire wire, Request request) {
        this.wire = wire;
        this.request = request;
    }

    Request request() {
        return request;
    }

    /** Takes what the client sends. Returns when it has been told to end, or has gone. */
    void listen() {
        try {
            for (Packet packet = wire.read(); packet.kind() != Packet.Kind.INTERRUPT; packet = wire.read()) {
                if (packet.kind() == Packet.Kind.INPUT) {
                    input.add(packet.bytes());
                } else {
                    Optional<String> typed = packet.number() < 0 ? Optional.empty() : Optional.of(packet.text());
                    Optional.ofNullable(prompts.remove(Math.abs(packet.number())))
                            .ifPresent(answer -> answer.complete(typed));
                }
            }
        } catch (IOException | InterruptedException _) {
            // It has gone.
        }
    }

    void breakOffInput() {
        input.breakOff();
    }

    void send(Packet packet) {
        try {
            wire.write(packet);
        } catch (IOException _) {
            // Whoever listens to the client notices that it has gone.
        }
    }

    @Override
    public Path directory() {
        return Path.of(request.directory());
    }

    @Override
    public Map<String, String> environment() {
        return request.environment();
    }

    @Override
    public InputStream input() {
        return Channels.newInputStream(input);
    }

    @Override
    public void print(String text) {
        send(new Packet(Packet.Kind.OUTPUT, 0, text));
    }

    @Override
    public void printError(String text) {
        send(new Packet(Packet.Kind.ERROR_OUTPUT, 0, text));
    }

    @Override
    public boolean hasTerminal() {
        return request.hasTerminal();
    }

    @Override
    public Optional<String> ask(String prompt) throws InterruptedException {
        long number = lastPrompt.incrementAndGet();
        CompletableFuture<Optional<String>> answer = new CompletableFuture<>();
        prompts.put(number, answer);
        send(new Packet(Packet.Kind.PROMPT, number, prompt));
        return Detached.await(answer);
    }

    @Override
    public void leaveLastWords(String text) {
        send(new Packet(Packet.Kind.LAST_WORDS, 0, text));
    }
}
