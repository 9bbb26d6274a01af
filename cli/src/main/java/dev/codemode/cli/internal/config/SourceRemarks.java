package dev.codemode.cli.internal.config;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.terminal.Console;
import tools.jackson.databind.JsonNode;

/** Prints what a server's test found besides its tools: the credentials that it lacks, and what it skipped. */
final class SourceRemarks {
    private static final int MAX_OF_A_KIND = 10;

    private SourceRemarks() {}

    static void print(JsonNode test) {
        print(test, "credentials");
        print(test, "warnings");
    }

    private static void print(JsonNode test, String kind) {
        String name = Json.text(test.path("name"));
        JsonNode remarks = test.path(kind);
        remarks.valueStream().limit(MAX_OF_A_KIND).forEach(remark -> Console.show(name + ": " + Json.text(remark)));
        if (remarks.size() > MAX_OF_A_KIND) {
            Console.show(
                    "%s: and %d more; codemode test --json has all".formatted(name, remarks.size() - MAX_OF_A_KIND));
        }
    }
}
