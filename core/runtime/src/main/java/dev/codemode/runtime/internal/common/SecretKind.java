package dev.codemode.runtime.internal.common;

import dev.codemode.catalog.internal.EnglishWords;
import java.util.Locale;
import java.util.Set;

/** Where a secret can be hidden without tearing holes in ordinary text. */
public enum SecretKind {
    /** It is hidden everywhere. */
    DISTINCTIVE,
    /** It is hidden in data and logs, but stays in names, declarations and markup. */
    COMMON_WORD,
    /** It is part of a server's name, or everybody's first guess. It is hidden only where it stands as a password. */
    PUBLIC_WORD;

    private static final Set<String> USUAL_PASSWORDS = Set.of(
            "postgres",
            "postgresql",
            "password",
            "codemode",
            "mariadb",
            "mongodb",
            "rabbitmq",
            "clickhouse",
            "elastic",
            "grafana",
            "supabase",
            "localhost");

    /** Those of declarations and pages that are no English. */
    private static final Set<String> CODE_WORDS =
            Set.of("boolean", "readonly", "namespace", "undefined", "typeof", "textarea", "stylesheet", "snippets");

    static SecretKind of(String secret, Set<String> serverNames) {
        if (USUAL_PASSWORDS.contains(secret) || serverNames.stream().anyMatch(name -> name.contains(secret))) {
            return PUBLIC_WORD;
        }
        String lowerCase = secret.toLowerCase(Locale.ROOT);
        return secret.matches("[A-Z]?[a-z]{1,20}") && (CODE_WORDS.contains(lowerCase) || EnglishWords.has(lowerCase))
                ? COMMON_WORD
                : DISTINCTIVE;
    }
}
