package dev.codemode.catalog;

/** A tool together with the name that scripts know it by. */
public record NamedTool(ServerName server, Tool tool, String identifier) {

    /** How a script spells the tool, such as {@code my_server.get_x}. */
    public String path() {
        return server.path() + "." + identifier;
    }

    /** The upstream names, such as {@code my server.get-x}. */
    public String exactPath() {
        return server.exact() + "." + tool.name();
    }
}
