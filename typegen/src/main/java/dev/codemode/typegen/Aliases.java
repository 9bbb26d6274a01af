package dev.codemode.typegen;

import dev.codemode.catalog.Identifiers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The named types of one namespace. */
final class Aliases {
    record Alias(String name, String comment, Type type) {}

    private final Set<String> taken = new HashSet<>(Set.of("Promise", "Record"));
    private final Map<String, String> wantedNames = new HashMap<>();
    private final Map<List<String>, String> namesByContent = new HashMap<>();
    private final List<Alias> defined = new ArrayList<>();

    /** Picks a name before the type is read, because the type may refer to itself. */
    String reserve(String definitionName) {
        String clean = Identifiers.clean(definitionName);
        String wanted = Character.toUpperCase(clean.charAt(0)) + clean.substring(1);
        String name = Identifiers.claim(wanted, taken);
        wantedNames.put(name, wanted);
        return name;
    }

    /**
     * Returns the way to refer to the type: by an earlier alias, if a server repeats a definition in each tool. A type
     * that refers to itself is compared as if it had the earlier name. One that other aliases already refer to stays.
     */
    Type define(String name, String comment, Type type) {
        String text = TypeWriter.write(type, "");
        Pattern ownName = Pattern.compile("(?<![\\w$\"])" + Pattern.quote(name) + "(?![\\w$\"?:])");
        String earlier = namesByContent.putIfAbsent(
                List.of(
                        wantedNames.getOrDefault(name, name),
                        comment,
                        ownName.matcher(text).replaceAll("#")),
                name);
        if (earlier != null
                && defined.stream()
                        .noneMatch(alias -> ownName.matcher(TypeWriter.write(alias.type(), ""))
                                .find())) {
            taken.remove(name);
            return new Type.Word(earlier);
        }
        defined.add(new Alias(name, comment, type));
        return new Type.Word(name);
    }

    List<Alias> all() {
        return List.copyOf(defined);
    }
}
