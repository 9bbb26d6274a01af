package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Limits;
import java.util.HashMap;
import java.util.Map;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Value;

/** The code that one run loads into its context: guest modules, and the snippets that its script calls. */
final class Programs {
    private final ContextFactory factory;
    private final Context context;
    private final Limits limits;
    private final Map<String, Program> snippets = new HashMap<>();
    private final Map<String, Value> snippetFactories = new HashMap<>();

    Programs(ContextFactory factory, Context context, Limits limits) {
        this.factory = factory;
        this.context = context;
        this.limits = limits;
    }

    Value module(String name) {
        return context.eval(factory.module(name));
    }

    /**
     * A function that gives the snippet's body its own {@code snippets}, {@code args} and {@code arg}; or else why not.
     */
    Object snippet(String name, String source) {
        try {
            if (!snippets.containsKey(name)) {
                Program program = new Compiler(limits).compile(source).asSnippet(snippets.size());
                snippetFactories.put(name, context.eval(program.source()));
                snippets.put(name, program);
            }
            return snippetFactories.getOrDefault(name, context.asValue(""));
        } catch (RefusedCodeException e) {
            return "line %d: %s".formatted(e.failure().line(), e.failure().message());
        } catch (PolyglotException e) {
            if (!e.isSyntaxError()) {
                throw e;
            }
            return Program.syntaxMessage(e);
        }
    }

    int lineInSnippet(String name, String stack) {
        Program program = snippets.get(name);
        return program == null ? 0 : program.lineOf(stack);
    }
}
