package dev.codemode.snippets.internal;

import dev.codemode.catalog.Json;
import tools.jackson.databind.JsonNode;

/** Replaces a script's literals, from the first to the last. All text that goes into code is escaped here. */
final class CodeEditor {
    private final String code;
    private final StringBuilder edited = new StringBuilder();
    private int position;

    CodeEditor(String code) {
        this.code = code;
    }

    void putValue(ScriptValues.Span span, JsonNode value) {
        if (span.inTemplate()) {
            put(span, forTemplate(Scalars.text(value)));
        } else {
            String json = value.isString() ? Json.quote(value.stringValue()) : Json.write(value);
            put(span, json.startsWith("-") ? "(" + json + ")" : json);
        }
    }

    void putExpression(ScriptValues.Span span, String expression) {
        put(span, span.inTemplate() ? inTemplate(expression) : expression);
    }

    /** The inside of a template literal, made with {@link #forTemplate} and {@link #inTemplate}. */
    void putTemplate(ScriptValues.Span span, String inside) {
        put(span, span.inTemplate() ? inside : "`" + inside + "`");
    }

    /** Leaves out the code that follows the last replacement. */
    void skip(int chars) {
        position += chars;
    }

    String finish() {
        return edited + code.substring(position);
    }

    static String forTemplate(String text) {
        String quoted = Json.quote(text);
        return quoted.substring(1, quoted.length() - 1).replace("`", "\\`").replace("$", "\\$");
    }

    static String inTemplate(String expression) {
        return "${" + expression + "}";
    }

    private void put(ScriptValues.Span span, String text) {
        if (span.start() < position) {
            return;
        }
        edited.append(code, position, span.start());
        boolean followsWord = !edited.isEmpty() && Character.isJavaIdentifierPart(edited.charAt(edited.length() - 1));
        edited.append(followsWord && !span.inTemplate() ? " " : "").append(text);
        position = span.end();
    }
}
