package dev.codemode.sandbox.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Engine;
import org.graalvm.polyglot.HostAccess;
import org.graalvm.polyglot.SandboxPolicy;
import org.graalvm.polyglot.Source;

/** Makes the contexts that scripts run in. They share parsed code through one engine, and nothing else. */
final class ContextFactory {
    private final Map<String, Source> modules = new ConcurrentHashMap<>();
    private final Engine engine = Engine.newBuilder("js")
            .sandbox(SandboxPolicy.CONSTRAINED)
            .in(InputStream.nullInputStream())
            .out(OutputStream.nullOutputStream())
            .err(OutputStream.nullOutputStream())
            .option("engine.WarnInterpreterOnly", "false")
            .build();

    String runtimeName() {
        return engine.getImplementationName();
    }

    /** The policy grants no host classes, files, sockets, threads, processes or environment. */
    Context newContext(String timeZone) {
        return Context.newBuilder("js")
                .engine(engine)
                .sandbox(SandboxPolicy.CONSTRAINED)
                .allowHostAccess(HostAccess.CONSTRAINED)
                .timeZone(ZoneId.of(timeZone))
                .option("js.unhandled-rejections", "handler")
                .option("js.text-encoding", "true")
                .option("js.console", "false")
                .option("js.load", "false")
                .option("js.print", "false")
                .build();
    }

    /**
     * Code that evaluates to a guest module's default export. It is run as a plain script, because a module has to be
     * loaded in the middle of a statement, and evaluating a real one is asynchronous.
     */
    Source module(String name) {
        Source known = modules.get(name);
        if (known != null) {
            return known;
        }
        String body = resource(name + ".js").replace("export default ", "return ");
        Source source = Source.newBuilder("js", "(() => { 'use strict';" + body + "})()", "codemode:" + name)
                .internal(true)
                .buildLiteral();
        modules.put(name, source);
        return source;
    }

    static String resource(String file) {
        try (InputStream text = Objects.requireNonNull(ContextFactory.class.getResourceAsStream(file), file)) {
            return new String(text.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
