package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.Export;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.config.ServerEntries;
import dev.codemode.connectors.http.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Finds the environment variables that a configuration needs. */
final class UsedVariables {
    private static final Pattern IN_SHELL = Pattern.compile("\\$\\{?([A-Z_][A-Z\\d_]*+)");

    private UsedVariables() {}

    /** Those that it names, and those in the environment that it passes on or that say how to reach the network. */
    static List<String> in(Section root, Map<String, String> environment) {
        Set<String> names = new TreeSet<>(Export.variablesIn(root.node().path("codemode")));
        List<Glob> passed = new ArrayList<>(root.get("codemode").get("passEnv").globs());
        for (Section entry : ServerEntries.in(root).values()) {
            if (!Json.isTrue(entry.node().path("disabled"))) {
                JsonNode own = entry.node().path("env");
                names.addAll(Export.variablesIn(own));
                Export.variablesIn(entry.node()).stream()
                        .filter(name -> !own.has(name))
                        .forEach(names::add);
                IN_SHELL.matcher(Json.text(entry.node().path("headersHelper")))
                        .results()
                        .forEach(found -> names.add(found.group(1)));
                passed.addAll(entry.get("passEnv").globs());
            }
        }
        passed.stream().map(Glob::pattern).filter(name -> name.matches("\\w+")).forEach(names::add);
        environment.keySet().stream()
                .filter(name ->
                        Network.VARIABLES.contains(name) || passed.stream().anyMatch(glob -> glob.matches(name)))
                .forEach(names::add);
        return List.copyOf(names);
    }
}
