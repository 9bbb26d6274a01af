package dev.codemode.snippets;

import dev.codemode.sandbox.Syntax;
import java.util.regex.Pattern;

/** Spots what looks like a credential in a script, which must not be kept for every later agent to read. */
public final class Credentials {
    private static final Pattern WELL_KNOWN = Pattern.compile("""
            \\b(?:[sr]k[-_][\\w-]{16,}|gh[pousr]_\\w{16,}|github_pat_\\w{16,}|glpat-[\\w-]{16,}|xox[a-z]-[\\w-]{10,}\
            |AKIA[0-9A-Z]{12,}|AIza[\\w-]{20,}|eyJ[\\w-]{8,}\\.[\\w-]{8,}|(?:Bearer|Basic)\\ (?=\\S*[\\d=])[\\w.+/=-]{8,})\
            |-----BEGIN\\ [A-Z\\ ]*PRIVATE\\ KEY|://[^/:@\\s]{1,100}:[^/@\\s$]{1,100}@""");

    private static final Pattern SECRET_NAME = Pattern.compile(
            "(?i)(?!.*(page|next|continuation|max))(.*(passw|secret|token|api_?key|credential|authorization|private_?key).*|pwd|auth)");

    /** Long, and of both cases and digits, which no word, path, hash or UUID is. */
    private static final Pattern RANDOM =
            Pattern.compile("\"(?=.*[a-z])(?=.*[A-Z])(?=(.*\\d){3})[A-Za-z0-9+_=-]{32,200}\"");

    private static final int MAX_RANDOM_CHARS = 202;
    private static final int MIN_SECRET_CHARS = 6;

    private Credentials() {}

    public static boolean areIn(String code, Syntax syntax) {
        return WELL_KNOWN.matcher(code).find() || syntax.literals().stream().anyMatch(Credentials::isSecret);
    }

    private static boolean isSecret(Syntax.Literal literal) {
        String json = literal.json();
        return json.startsWith("\"")
                && json.length() >= MIN_SECRET_CHARS
                && ((SECRET_NAME.matcher(literal.name()).matches() && !literal.inTemplate())
                        || (json.length() <= MAX_RANDOM_CHARS
                                && RANDOM.matcher(json).matches()));
    }
}
