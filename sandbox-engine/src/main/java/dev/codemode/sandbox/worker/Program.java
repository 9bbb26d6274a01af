package dev.codemode.sandbox.worker;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.SourceSection;

/** A script that is ready to run: the body of an async function, and the way back to the lines that were submitted. */
record Program(String body, LineMap lines, List<CallSite> callSites) {
    /** The wrapper's parameters: a function to tell of a {@code throw}, and a place for a default export. */
    static final String THROWING = "$throwingAt";

    static final String ENTRY = "$entry";

    private static final String NAME = "script.js";
    private static final Pattern FRAME = Pattern.compile("^ +at .*\\bscript\\.js:(\\d{1,9})", Pattern.MULTILINE);
    private static final Pattern POSITION = Pattern.compile("^(SyntaxError: )?(script\\.js:\\d+:\\d+ )?");

    /** A call of a plain name or of a member of one, such as {@code save()} or {@code notes.save()}. */
    record CallSite(String root, String callee, int line) {}

    /** The wrapper shares the first line, so that it shifts no line number. */
    Source source() {
        return Source.newBuilder("js", "(async (" + THROWING + ", " + ENTRY + ") => {" + body + "\n})", NAME)
                .buildLiteral();
    }

    /** The line of the innermost frame of a JavaScript stack that is in the script, or 0. */
    int lineOf(String stack) {
        Matcher frame = FRAME.matcher(stack);
        return frame.find() ? lines.submitted(Integer.parseInt(frame.group(1))) : 0;
    }

    int lineOf(PolyglotException e) {
        if (e.isSyntaxError() && e.getSourceLocation() != null) {
            return lines.submitted(e.getSourceLocation().getStartLine());
        }
        for (PolyglotException.StackFrame frame : e.getPolyglotStackTrace()) {
            SourceSection section = frame.getSourceLocation();
            if (section != null && section.getSource().getName().equals(NAME)) {
                // For an empty loop, the engine knows only the function that it is in; the wrapper's line would
                // mislead.
                return section.getCharIndex() <= 1 ? 0 : lines.submitted(section.getStartLine());
            }
        }
        return 0;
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
