package dev.codemode.connectors;

import dev.codemode.catalog.Glob;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.http.Network;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The variables that an entry gives its server: those passed on, then those of its file, then those of {@code env}. */
final class EntryEnvironment {
    private final Map<String, String> inherited;
    private final Map<String, String> own = new LinkedHashMap<>();

    /** From here on, {@code variables} knows these too. */
    EntryEnvironment(
            Section entry,
            List<Glob> passedToAll,
            Map<String, String> inherited,
            Variables variables,
            SecretSpotter spotter) {
        this.inherited = inherited;
        List<Glob> passed = Stream.concat(passedToAll.stream(), entry.get("passEnv").globs().stream())
                .toList();
        new TreeMap<>(inherited).forEach((variable, value) -> {
            if (passed.stream().anyMatch(glob -> glob.matches(variable))) {
                own.put(variable, value);
                spotter.consider("$" + variable, variable, value);
            }
        });
        entry.get("envFile")
                .string()
                .map(file -> EnvFile.parse(variables.fileText(file)))
                .ifPresent(file -> {
                    file.forEach((key, value) -> spotter.consider(entry.path() + ".envFile." + key, key, value));
                    own.putAll(file);
                });
        variables.fallBackOn(own);
        Section env = entry.get("env");
        Map<String, String> written = env.texts();
        written.replaceAll((_, value) -> variables.expandWord(value));
        written.forEach((key, value) -> spotter.consider(env.get(key).path(), key, value));
        own.putAll(written);
        variables.fallBackOn(own);
    }

    Map<String, String> own() {
        return own;
    }

    /** With the gateway's. The entry's own come first, so one server can have another proxy than the rest. */
    Map<String, String> whole() {
        Map<String, String> whole = new HashMap<>(inherited);
        own.keySet().stream()
                .filter(Network.VARIABLES::contains)
                .forEach(variable -> whole.remove(variable.toLowerCase(Locale.ROOT)));
        whole.putAll(own);
        return whole;
    }
}
