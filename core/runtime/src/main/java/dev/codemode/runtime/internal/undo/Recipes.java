package dev.codemode.runtime.internal.undo;

import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.settings.RecipeSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text of each server's recipes. A user's file is read each time, so that an edit counts at once. */
public final class Recipes {
    private static final Pattern EXPORT = Pattern.compile("(?m)^[ \\t]*export\\s+default\\s+");
    private static final Map<RecipeSource.Shipped, String> SHIPPED = new ConcurrentHashMap<>();

    private final Map<String, RecipeSource> sourcesByServer;

    public Recipes(Map<String, RecipeSource> sourcesByServer) {
        this.sourcesByServer = sourcesByServer;
    }

    boolean existFor(String server) {
        return sourcesByServer.containsKey(server);
    }

    /** The server of the tool at this exact path, if it has recipes. */
    Optional<String> serverOf(String exactPath) {
        return sourcesByServer.keySet().stream()
                .filter(server -> exactPath.startsWith(server + "."))
                .max(Comparator.comparingInt(String::length));
    }

    /** The body of a function that returns the server's recipes by tool. */
    String of(String server) throws RecipeException {
        return switch (sourcesByServer.get(server)) {
            case RecipeSource.Shipped shipped ->
                SHIPPED.computeIfAbsent(
                        shipped, _ -> asBody(EXPORT.matcher(Text.resource(Recipes.class, shipped + ".js"))));
            case RecipeSource.File(Path file) -> read(file);
            case null -> throw new RecipeException(server + " has no undo setting");
        };
    }

    private static String read(Path file) throws RecipeException {
        try {
            Matcher export = EXPORT.matcher(Text.decode(Files.readAllBytes(file)));
            if (!export.find()) {
                throw new RecipeException(file + " has no line that starts with `export default`");
            }
            return asBody(export);
        } catch (IOException e) {
            throw new RecipeException(file + " cannot be read: " + e);
        }
    }

    /** The file runs to its end, as a module does, since it may declare more after the export. */
    private static String asBody(Matcher export) {
        return "\"use strict\";" + export.replaceFirst("const \\$exported = ") + "\nreturn $exported;";
    }
}
