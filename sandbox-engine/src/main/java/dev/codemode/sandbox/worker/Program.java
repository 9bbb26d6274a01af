package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Syntax;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.SourceSection;

/** A script that is ready to run: the body of an async function, and the way back to the lines that were submitted. */
record Program(String fileName, String body, LineMap lines, List<CallSite> callSites, Syntax syntax) {
    /** The wrapper's parameters: a function to tell of a {@code throw}, and a place for a default export. */
    static final String THROWING = "$throwingAt";

    static final String ENTRY = "$entry";

    static final String SCRIPT = "script.js";
    private static final Pattern FRAME =
            Pattern.compile("^ +at (?:.*\\()?([\\w-]+\\.js):(\\d{1,9})", Pattern.MULTILINE);
    private static final Pattern POSITION = Pattern.compile("^(SyntaxError: )?([\\w-]+\\.js:\\d+:\\d+ )?");

    /** A call of a plain name or of a member of one, such as {@code save()} or {@code notes.save()}. */
    record CallSite(String root, String callee, int line) {}

    Program asSnippet(int number) {
        return new Program("snippet-" + number + ".js", body, lines, callSites, syntax);
    }

    /** The body without what it needs of the wrapper. */
    String standaloneBody() {
        return (body.contains(ENTRY) ? "let " + ENTRY + "; " : "")
                + body.replaceAll(" " + Pattern.quote(THROWING) + "\\(\\d+\\),", "");
    }

    /** The wrapper shares the first line, so that it shifts no line number. */
    Source source() {
        String scope = fileName.equals(SCRIPT) ? "" : "(snippets, args, arg) => ";
        return Source.newBuilder(
                        "js", scope + "(async (" + THROWING + ", " + ENTRY + ") => {" + body + "\n})", fileName)
                .cached(false)
                .buildLiteral();
    }

    /** The line of the innermost frame of a JavaScript stack that is in this program, or 0. */
    int lineOf(String stack) {
        for (Matcher frame = FRAME.matcher(stack); frame.find(); ) {
            if (frame.group(1).equals(fileName)) {
                return lines.submitted(Integer.parseInt(frame.group(2)));
            }
        }
        return 0;
    }

    int lineOf(PolyglotException e) {
        if (e.isSyntaxError() && e.getSourceLocation() != null) {
            return lines.submitted(e.getSourceLocation().getStartLine());
        }
        for (PolyglotException.StackFrame frame : e.getPolyglotStackTrace()) {
            SourceSection section = frame.getSourceLocation();
            if (section != null && isInBody(section.getSource().getName(), section.getCharIndex())) {
                return lines.submitted(section.getStartLine());
            }
        }
        return 0;
    }

    /** Whether code that starts there is this program's own. The wrapper is not: its line would mislead. */
    boolean isInBody(String file, int charIndex) {
        return file.equals(fileName) && charIndex > 1;
    }

    /** What the script calls on the name, on that line if it does so there; else the name itself. */
    String callOn(String name, int line) {
        return callSites.stream()
                .filter(site -> site.root().equals(name) && lines.submitted(site.line()) == line)
                .map(CallSite::callee)
                .findFirst()
                .orElse(name);
    }

    static String syntaxMessage(PolyglotException e) {
        return POSITION.matcher(
                        String.valueOf(e.getMessage()).lines().findFirst().orElse(""))
                .replaceFirst("");
    }
}
