package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Turns submitted code, in any of the forms that models write, into the body of a function. */
final class Compiler {
    /** In front of an object literal or a nameless function, this makes an expression of what is no statement. */
    private static final String AS_EXPRESSION = Program.ENTRY + " = ";

    private static final Set<String> ENTRY_NAMES = Set.of("main", "run");

    private interface Reading<T> {
        T of(String code) throws RefusedCodeException;
    }

    private final Limits limits;

    Compiler(Limits limits) {
        this.limits = limits;
    }

    Program compile(String submitted) throws RefusedCodeException {
        String code = withoutPreamble(Markdown.unfence(withoutPreamble(submitted)));
        int tooDeep = Nesting.firstLineDeeperThan(limits.get(Limit.MAX_NESTING), code);
        if (tooDeep > 0) {
            throw nestedTooDeeply(tooDeep);
        }
        try {
            return compileEitherLanguage(code);
        } catch (StackOverflowError _) {
            throw nestedTooDeeply(0);
        }
    }

    private Program compileEitherLanguage(String code) throws RefusedCodeException {
        Outline javaScript;
        try {
            javaScript = asBodyOrExpression(code, text -> JavaScriptParser.outline(text, false, LineMap.SAME));
        } catch (RefusedCodeException notJavaScript) {
            // TypeScript would drop an import that is not used, and the model should still learn that there are none.
            if (notJavaScript.failure().hint().equals(Replacements.MODULES) && !code.contains("import type")) {
                throw notJavaScript;
            }
            if (!TypeScript.isAvailable()) {
                throw new RefusedCodeException(notJavaScript
                        .failure()
                        .withHint("TypeScript is not available on this machine: write plain JavaScript."));
            }
            return compileTypeScript(stripTypes(code, notJavaScript));
        }
        if (javaScript.mayHaveTypeArguments() && TypeScript.isAvailable()) {
            try {
                return compileTypeScript(asBodyOrExpression(code, TypeScript::strip));
            } catch (RefusedCodeException _) {
                return assemble(javaScript, LineMap.SAME);
            }
        }
        return assemble(javaScript, LineMap.SAME);
    }

    private static TypeScript.JavaScript stripTypes(String code, RefusedCodeException notJavaScript)
            throws RefusedCodeException {
        try {
            return asBodyOrExpression(code, TypeScript::strip);
        } catch (RefusedCodeException notTypeScript) {
            // On a tie the TypeScript parser is right more often, since the other may have stopped at a mere type.
            throw notJavaScript.failure().line() > notTypeScript.failure().line() ? notJavaScript : notTypeScript;
        }
    }

    private static Program compileTypeScript(TypeScript.JavaScript stripped) throws RefusedCodeException {
        Outline outline;
        try {
            outline = JavaScriptParser.outline(stripped.code(), true, stripped.lines());
        } catch (RefusedCodeException e) {
            Failure failure = e.failure();
            throw new RefusedCodeException(failure.atLine(stripped.lines().submitted(failure.line())));
        }
        return assemble(outline, stripped.lines());
    }

    private static <T> T asBodyOrExpression(String code, Reading<T> reading) throws RefusedCodeException {
        boolean expressionFirst = code.stripLeading().startsWith("{");
        try {
            return reading.of(expressionFirst ? AS_EXPRESSION + code : code);
        } catch (RefusedCodeException first) {
            try {
                return reading.of(expressionFirst ? code : AS_EXPRESSION + code);
            } catch (RefusedCodeException second) {
                throw second.failure().line() > first.failure().line() ? second : first;
            }
        }
    }

    private static Program assemble(Outline outline, LineMap lines) throws RefusedCodeException {
        String entry = entryPoint(outline, lines);
        Insertions edits = new Insertions();
        if (entry.isEmpty()) {
            outline.lastExpressions().forEach(position -> edits.add(position, "return "));
        }
        outline.dynamicImports().forEach(position -> edits.add(position, "$"));
        for (Outline.Throw site : outline.throwSites()) {
            edits.add(site.position(), " %s(%d),".formatted(Program.THROWING, lines.submitted(site.line())));
        }
        String body = edits.applyTo(outline.code()) + (entry.isEmpty() ? "" : "\n;return " + entry);
        return new Program(Program.SCRIPT, body, lines, outline.callSites(), outline.syntax());
    }

    /**
     * The function that the script declares and means to have called, if any. One with an ordinary name counts only
     * if the script does nothing else, since a helper that was left unused must not start to have side effects.
     */
    private static String entryPoint(Outline outline, LineMap lines) throws RefusedCodeException {
        List<Outline.Function> unused = outline.unusedFunctions();
        if (outline.defaultExport().equals(Program.ENTRY)) {
            return Program.ENTRY;
        }
        if (outline.returns() || unused.isEmpty()) {
            return "";
        }
        List<String> names = unused.stream().map(Outline.Function::name).toList();
        String preferred = names.stream()
                .filter(name -> name.equals(outline.defaultExport()) || ENTRY_NAMES.contains(name))
                .min(Comparator.comparing((String name) -> !name.equals(outline.defaultExport()))
                        .thenComparing(Comparator.naturalOrder()))
                .orElse("");
        if (!preferred.isEmpty() || !outline.onlyDeclares()) {
            return preferred;
        }
        if (names.size() > 1) {
            throw RefusedCodeException.syntax(
                    "The script declares " + String.join(" and ", names) + ", and calls none of them",
                    lines.submitted(unused.getLast().line()),
                    "End it with the call to make, such as: return " + names.getLast() + "(arg)");
        }
        return names.getFirst();
    }

    /** Drops a byte order mark, and turns a shebang into a comment. */
    private static String withoutPreamble(String code) {
        String text = code.startsWith("\uFEFF") ? code.substring(1) : code;
        return text.stripLeading().startsWith("#!") ? text.replaceFirst("#!", "//") : text;
    }

    private RefusedCodeException nestedTooDeeply(int line) {
        return new RefusedCodeException(limits.exceeded(Limit.MAX_NESTING, "The code is nested too deeply")
                .atLine(line));
    }
}
