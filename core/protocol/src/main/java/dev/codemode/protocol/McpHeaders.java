package dev.codemode.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** The HTTP headers of MCP, some of which mirror parts of a request's body. */
public final class McpHeaders {
    public static final String SESSION = "Mcp-Session-Id";
    public static final String REVISION = "MCP-Protocol-Version";
    public static final String METHOD = "Mcp-Method";
    public static final String NAME = "Mcp-Name";

    private static final Pattern ENCODED = Pattern.compile("=\\?base64\\?(.*)\\?=");
    private static final Pattern PLAIN = Pattern.compile("([!-~]([ -~]*[!-~])?)?");

    private McpHeaders() {}

    /** What {@link #NAME} must say for this request, if it must be there. */
    public static Optional<String> nameIn(String method, JsonNode params) {
        return switch (method) {
            case "tools/call", "prompts/get" -> params.path("name").stringValueOpt();
            case "resources/read" -> params.path("uri").stringValueOpt();
            case "tasks/get", "tasks/update", "tasks/cancel" ->
                params.path("taskId").stringValueOpt();
            default -> Optional.empty();
        };
    }

    /** Any text, in a form that a header carries unchanged. */
    public static String encode(String text) {
        return PLAIN.matcher(text).matches() && !ENCODED.matcher(text).matches()
                ? text
                : "=?base64?" + Base64.getEncoder().encodeToString(text.getBytes(UTF_8)) + "?=";
    }

    /** Nothing if the value claims to be encoded and is not. */
    public static Optional<String> decode(String value) {
        Matcher encoded = ENCODED.matcher(value);
        try {
            return Optional.of(
                    encoded.matches() ? new String(Base64.getDecoder().decode(encoded.group(1)), UTF_8) : value);
        } catch (IllegalArgumentException _) {
            return Optional.empty();
        }
    }
}
