package dev.codemode.sandbox;

/**
 * A tool call, spelt as the script spelt it.
 *
 * @param key unique within the run, and the key of the {@link Event} that delivers the answer
 * @param server the name that stood before the tool's, or empty if none did
 * @param raw whether the script asked for the result as it came
 */
public record Call(String key, String server, String tool, boolean raw, String argumentsJson, int line) {

    public String spelling() {
        return server.isEmpty() ? tool : server + "." + tool;
    }
}
