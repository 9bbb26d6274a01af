package dev.codemode.typegen;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Shows tools as TypeScript, with all their types. For a model's context, there is {@link ShortDeclarations}. */
public final class Declarations {
    private Declarations() {}

    /**
     * One namespace, with a function for each of the server's tools and the named types that those use. Among several
     * tools, learned result types are left out as far as they would make it longer than the plain schemas.
     */
    public static String of(Server server) {
        return new Namespace(false, ResultBudget.leftOut(server))
                .whole(server, server.name().path());
    }

    /** Like {@link #of(Server)}, with a call that each tool's schema accepts. */
    public static String withExamples(Server server) {
        return new Namespace(true, ResultBudget.leftOut(server))
                .whole(server, server.name().path());
    }

    public static String of(NamedTool tool) {
        return of(new Server(tool.server(), "", List.of(tool)));
    }

    /** The type of a schema that has no references, on one line. */
    public static String typeOf(JsonNode schema) {
        return TypeWriter.write(new SchemaReader(schema, true).read(schema), "").replaceAll("\\s*\\R\\s*", " ");
    }

    /** A remark to stand among declarations. */
    public static String remark(String text) {
        return "// " + text.replaceAll("\\R", " ") + "\n";
    }
}
