package dev.codemode.sandbox.worker;

import com.caoccao.javet.swc4j.Swc4j;
import com.caoccao.javet.swc4j.enums.Swc4jMediaType;
import com.caoccao.javet.swc4j.enums.Swc4jParseMode;
import com.caoccao.javet.swc4j.enums.Swc4jSourceMapOption;
import com.caoccao.javet.swc4j.exceptions.Swc4jCoreException;
import com.caoccao.javet.swc4j.options.Swc4jTranspileOptions;
import com.caoccao.javet.swc4j.outputs.Swc4jTranspileOutput;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns TypeScript into JavaScript with swc, which is loaded only when a script needs it. */
final class TypeScript {
    private static final Pattern ERROR_LINE = Pattern.compile("file:///\\S*?:(\\d{1,9}):\\d+");

    record JavaScript(String code, LineMap lines) {}

    private TypeScript() {}

    static boolean isAvailable() {
        return SwcLibrary.isLoaded();
    }

    static JavaScript strip(String code) throws RefusedCodeException {
        try {
            Swc4jTranspileOutput output = new Swc4j()
                    .transpile(
                            code,
                            new Swc4jTranspileOptions()
                                    .setMediaType(Swc4jMediaType.TypeScript)
                                    .setParseMode(Swc4jParseMode.Program)
                                    .setSourceMap(Swc4jSourceMapOption.Separate)
                                    .setInlineSources(false));
            return new JavaScript(output.getCode(), SourceMap.lines(output.getSourceMap()));
        } catch (Swc4jCoreException e) {
            String report = String.valueOf(e.getMessage());
            Matcher line = ERROR_LINE.matcher(report);
            String message = report.lines().findFirst().orElse("").replaceFirst("^SyntaxError: ", "");
            throw RefusedCodeException.syntax(message, line.find() ? Integer.parseInt(line.group(1)) : 0, "");
        }
    }
}
