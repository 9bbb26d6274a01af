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
    record Alias(String name, String comment, Type type) {
        String declaration() {
            return TypeWriter.comment(comment, "") + "type %s = %s\n".formatted(name, TypeWriter.write(type, ""));
        }
    }

    /** @param earlierAliases how many were defined before it. None of those can refer to it. */
    private record Reservation(String wanted, int earlierAliases) {}

    private final Set<String> taken = new HashSet<>(Set.of("Promise", "Record"));
    private final Map<String, Reservation> reservations = new HashMap<>();
    private final Map<List<String>, String> namesByContent = new HashMap<>();
    private final Map<String, Integer> namesakes = new HashMap<>();
    private final List<Alias> defined = new ArrayList<>();

    /** Picks a name before the type is read, because the type may refer to itself. */
    String reserve(String definitionName) {
        String clean = Identifiers.clean(definitionName);
        String wanted = Character.toUpperCase(clean.charAt(0)) + clean.substring(1);
        // Counting goes on from the names that are defined, or a thousand namesakes would take a million tries.
        int number = namesakes.getOrDefault(wanted, 0) + 1;
        String name = number == 1 ? wanted : wanted + "_" + number;
        while (!taken.add(name)) {
            name = wanted + "_" + ++number;
        }
        reservations.put(name, new Reservation(wanted, defined.size()));
        return name;
    }

    /**
     * Returns the way to refer to the type: by an earlier alias, if a server repeats a definition in each tool. A type
     * that refers to itself is compared as if it had the earlier name. One that other aliases already refer to stays.
     */
    Type define(String name, String comment, Type type) {
        Reservation reservation = reservations.getOrDefault(name, new Reservation(name, 0));
        String text = TypeWriter.write(type, "");
        Pattern ownName = Pattern.compile("(?<![\\w$\"])" + Pattern.quote(name) + "(?![\\w$\"?:])");
        String earlier = namesByContent.putIfAbsent(
                List.of(reservation.wanted(), comment, ownName.matcher(text).replaceAll("#")), name);
        if (earlier != null
                && defined.subList(reservation.earlierAliases(), defined.size()).stream()
                        .noneMatch(alias -> ownName.matcher(TypeWriter.write(alias.type(), ""))
                                .find())) {
            taken.remove(name);
            return new Type.Word(earlier);
        }
        namesakes.merge(reservation.wanted(), 1, Integer::sum);
        defined.add(new Alias(name, comment, type));
        return new Type.Word(name);
    }

    List<Alias> all() {
        return List.copyOf(defined);
    }
}
