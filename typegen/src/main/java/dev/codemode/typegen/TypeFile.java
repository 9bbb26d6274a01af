package dev.codemode.typegen;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Text;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A file for an editor or a compiler: the servers, and all else that a script has beyond the ES library. */
public final class TypeFile {
    private TypeFile() {}

    /** The servers in {@code undeclared} exist, and can be called in any way. */
    public static String of(List<Server> servers, List<ServerName> undeclared) {
        List<ServerName> names = Stream.concat(servers.stream().map(Server::name), undeclared.stream())
                .toList();
        Set<String> taken = names.stream()
                .filter(ServerName::isGlobal)
                .map(ServerName::identifier)
                .collect(Collectors.toSet());
        StringBuilder file = new StringBuilder();
        servers.forEach(server -> file.append(new Namespace(false, Set.of()).whole(server, variable(server.name()))));
        // A namespace with nothing in it is no value.
        Stream.concat(
                        servers.stream()
                                .filter(server -> server.tools().isEmpty())
                                .map(Server::name),
                        undeclared.stream())
                .forEach(name ->
                        file.append("declare const ").append(variable(name)).append(": any\n"));
        if (!names.contains(ServerName.SNIPPETS)) {
            file.append("declare const snippets: any\n");
        }
        Stream<String> declared = servers.stream()
                .filter(server -> !server.name().equals(ServerName.SNIPPETS))
                .map(TypeFile::underTools);
        file.append(declared.collect(joining("", "declare const tools: { ", "[name: string]: any }\n")));
        file.append("interface Function { raw(args?: object): Promise<any> }\n");
        // Each line declares the global that is its third word, and gives way to a server of that name.
        Text.resource(TypeFile.class, "globals.txt")
                .lines()
                .filter(line -> !taken.contains(line.split("[ :(<]", -1)[2]))
                .forEach(line -> file.append(line).append('\n'));
        return file.toString();
    }

    /** Under {@code tools}, a tool also goes by its exact name, which a namespace cannot declare. */
    private static String underTools(Server server) {
        String name = server.name().exact();
        boolean hasOtherNames = server.tools().stream()
                .anyMatch(tool -> !tool.identifier().equals(tool.tool().name()));
        return "%s: typeof %s%s; "
                .formatted(
                        Identifiers.isPropertyName(name) ? name : Json.quote(name),
                        variable(server.name()),
                        hasOtherNames ? " & Record<string, any>" : "");
    }

    /** Here {@code tools} is a constant, so a server that is only under it needs a namespace of another name. */
    private static String variable(ServerName name) {
        return name.isGlobal() ? name.identifier() : "$tools_" + name.identifier();
    }
}
