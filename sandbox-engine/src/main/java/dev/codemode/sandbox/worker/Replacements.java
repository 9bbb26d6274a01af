package dev.codemode.sandbox.worker;

/** What to use in place of the things that models expect from Node or a browser. */
final class Replacements {
    static final String MODULES =
            "There are no modules. Each server is already a global, as in await server.tool({...}); listServers() names them.";

    static final String HIDDEN_CSV = "Your variable named csv hides the global csv. Give it another name.";

    private Replacements() {}

    /** Advice for a global that does not exist, or the empty string. */
    static String of(String global) {
        return switch (global) {
            case "fetch", "XMLHttpRequest", "WebSocket", "axios" ->
                "There is no network access. Use a tool instead: searchTools(\"fetch url\") finds one, if there is any.";
            case "require", "$import" -> MODULES;
            case "module", "exports" -> "There are no modules. Write the script's body, and return its result.";
            case "process", "Deno", "Bun", "__dirname", "__filename" ->
                "There is no process, environment or file system. Pass values in as arg, and use tools for files.";
            case "Buffer" -> "Use TextEncoder, TextDecoder, atob, btoa, or Uint8Array's fromBase64 and toBase64.";
            case "window", "document", "DOMParser" -> "There is no DOM. Work on the text, with string methods.";
            case "Papa", "parseCSV", "parseCsv" -> "Use csv.parse(text), which gives an object for each row.";
            case "csv" -> HIDDEN_CSV;
            case "sleep", "delay" -> "Use await new Promise(resolve => setTimeout(resolve, ms)).";
            default -> "";
        };
    }
}
