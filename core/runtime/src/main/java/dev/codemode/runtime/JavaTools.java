package dev.codemode.runtime;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.runtime.internal.tools.JavaSchemas;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * A server whose tools are the program's own code. Each method returns a copy with more tools.
 *
 * <p>Tools are called on virtual threads, several at once, and are interrupted if their run ends. An exception becomes
 * the script's error, with its message, and is taken to mean that the call had no effect. It is also logged as a warning, with its stack.
 */
public final class JavaTools implements ToolSource {
    private static final System.Logger LOG = System.getLogger(JavaTools.class.getName());

    /** A tool's work. */
    @FunctionalInterface
    public interface Handler<I, O> {
        @Nullable
        O handle(I input) throws Exception;
    }

    private record Entry(Tool tool, Class<?> input, Handler<Object, ?> handler) {}

    private record Nothing() {}

    private final String name;
    private final List<Entry> entries;
    private final CompletableFuture<Listing> listing;

    private JavaTools(String name, List<Entry> entries) {
        this.name = name;
        this.entries = entries;
        this.listing = CompletableFuture.completedFuture(
                new Listing("", entries.stream().map(Entry::tool).toList()));
    }

    /** A server with no tools yet. Scripts know it by this name. */
    public static JavaTools named(String server) {
        return new JavaTools(server, List.of());
    }

    /** Adds a tool that changes nothing. Its input is a record, as for {@link ScriptTool}. */
    public <I, O> JavaTools read(
            String tool, String description, Class<I> input, Class<O> output, Handler<I, O> handler) {
        return with(
                tool, description, Tool.Traits.READ_ONLY, input, output, value -> handler.handle(input.cast(value)));
    }

    /** Adds a tool that has side effects. */
    public <I, O> JavaTools write(
            String tool, String description, Class<I> input, Class<O> output, Handler<I, O> handler) {
        return with(tool, description, Tool.Traits.UNMARKED, input, output, value -> handler.handle(input.cast(value)));
    }

    /**
     * Adds the object's methods that are marked {@link ScriptTool}. Throws {@link IllegalArgumentException} if one
     * cannot be a tool.
     */
    public JavaTools methodsOf(Object target) {
        List<Method> methods = Stream.concat(
                        Stream.of(target.getClass().getMethods()),
                        Stream.of(target.getClass().getDeclaredMethods()))
                .filter(method -> method.isAnnotationPresent(ScriptTool.class) && !method.isBridge())
                .distinct()
                .sorted(Comparator.comparing(Method::getName))
                .toList();
        if (methods.isEmpty()) {
            throw new IllegalArgumentException(
                    target.getClass().getName() + " has no method that is marked @ScriptTool");
        }
        JavaTools tools = this;
        for (Method method : methods) {
            tools = tools.with(target, method);
        }
        return tools;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return listing;
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        Entry entry = find(call.tool().name()).orElseThrow();
        Object input;
        try {
            input = JavaSchemas.read(call.arguments(), entry.input());
        } catch (JacksonException e) {
            return ToolResult.error(
                    e.getCause() instanceof IllegalArgumentException own
                            ? String.valueOf(own.getMessage())
                            : Json.describe(e));
        }
        return Detached.call(() -> {
            call.onSent().run();
            Object output;
            try {
                output = entry.handler().handle(input);
            } catch (Exception e) {
                Throwable failure =
                        e instanceof InvocationTargetException ? Objects.requireNonNullElse(e.getCause(), e) : e;
                // An interrupt only means that the run has ended.
                LOG.log(
                        failure instanceof InterruptedException ? DEBUG : WARNING,
                        name + "." + call.tool().name() + " threw",
                        failure);
                return ToolResult.error(Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
            }
            // If this fails the work is done all the same, so it must not look like the tool's own error.
            JsonNode value = JavaSchemas.write(output);
            return value.isNull() ? new ToolResult(Json.object()) : ToolResult.of(value);
        });
    }

    private JavaTools with(Object target, Method method) {
        if (method.getParameterCount() > 1) {
            throw new IllegalArgumentException(method.getName() + " must take one record, or nothing");
        }
        ScriptTool mark = Objects.requireNonNull(method.getAnnotation(ScriptTool.class));
        boolean takesInput = method.getParameterCount() == 1;
        method.setAccessible(true);
        return with(
                mark.name().isEmpty() ? method.getName() : mark.name(),
                mark.value(),
                new Tool.Traits(mark.readOnly() && !mark.destructive(), mark.idempotent(), mark.destructive()),
                takesInput ? method.getParameterTypes()[0] : Nothing.class,
                method.getGenericReturnType(),
                input -> takesInput ? method.invoke(target, input) : method.invoke(target));
    }

    private JavaTools with(
            String tool,
            String description,
            Tool.Traits traits,
            Class<?> input,
            Type output,
            Handler<Object, ?> handler) {
        if (!input.isRecord() || find(tool).isPresent()) {
            throw new IllegalArgumentException(
                    input.isRecord()
                            ? name + " has two tools named " + tool
                            : tool + " must take a record, not " + input.getName());
        }
        Entry entry = new Entry(
                new Tool(
                        tool,
                        description,
                        JavaSchemas.ofInput(input),
                        JavaSchemas.ofOutput(output),
                        traits,
                        Tool.Marking.SOME),
                input,
                handler);
        return new JavaTools(
                name, Stream.concat(entries.stream(), Stream.of(entry)).toList());
    }

    private Optional<Entry> find(String tool) {
        return entries.stream()
                .filter(entry -> entry.tool().name().equals(tool))
                .findFirst();
    }
}
