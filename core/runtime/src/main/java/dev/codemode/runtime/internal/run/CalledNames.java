package dev.codemode.runtime.internal.run;

import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Guesses which servers a script calls, before a worker is there to parse it. It only decides which start early. */
final class CalledNames {
    /** A name whose member is called, as in {@code shop.list(} or {@code shop[tool](}. */
    private static final Pattern CALLED = Pattern.compile("(?<![\\w.$])(\\w++)(?:\\.\\w++|\\[[^\\]\\[]{1,80}+])\\(");

    /** A variable or a parameter of the script's own. */
    private static final Pattern DECLARED = Pattern.compile("\\b(?:const|let|var) (\\w++)|\\b(\\w++)\\)? ?=>");

    private CalledNames() {}

    static Set<String> in(String code) {
        Set<String> names = CALLED.matcher(code)
                .results()
                .map(found -> found.group(1))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        DECLARED.matcher(code)
                .results()
                .forEach(found -> names.remove(Objects.requireNonNullElse(found.group(1), found.group(2))));
        return names;
    }
}
