package dev.codemode.catalog.search;

import dev.codemode.catalog.internal.Stems;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words that APIs have for what people say. Each line has everyday words, then the formal ones, best first. */
final class Synonyms {
    /** These hold only for a query's first word: "open a bug" creates one, and "list open bugs" does not. */
    private static final Map<String, List<String>> VERBS = table("""
            make new open file raise start register submit publish: create add post
            add: add create post
            create: create add post
            get: get read retrieve
            read fetch retrieve describe view look inspect check: get read retrieve
            show see display: list get
            find lookup: search list
            search: search find
            edit change modify rename fix adjust set: update patch
            update: update patch modify edit
            remove kill drop erase destroy: delete remove
            delete: delete remove destroy
            stop end abort terminate: cancel delete
            cancel: cancel delete
            close reopen: update
            run trigger launch: run execute dispatch create
            send: send post create
            reply: comment
            """);

    private static final Map<String, List<String>> NOUNS = table("""
            bug ticket: issue
            pr: pull_request
            mr: merge_request
            repo: repository
            org: organization
            app: application
            db: database
            config: configuration
            env: environment
            doc: document
            info: information
            msg dm: message
            mail: email
            dir directory: folder
            folder: directory
            picture photo pic: image
            client: customer
            bill: invoice
            person people someone somebody colleague: user
            newest: latest
            """);

    private static final Pattern WORD = Pattern.compile("\\p{L}+");

    private Synonyms() {}

    /** For each stem of the query, the stems that may stand for it. */
    static Map<String, List<String>> byStem(String query) {
        Map<String, List<String>> others = new HashMap<>();
        List<String> words = Stems.words(query);
        for (int i = 0; i < words.size(); i++) {
            List<String> formal = of(words.get(i), i == 0);
            if (!formal.isEmpty()) {
                List<String> stems = List.copyOf(Stems.of(String.join(" ", formal)));
                Stems.of(words.get(i)).forEach(stem -> others.putIfAbsent(stem, stems));
            }
        }
        return others;
    }

    /** The query as an API would put it. */
    static String formal(String query) {
        return WORD.matcher(query).replaceAll(word -> {
            List<String> formal = of(word.group(), word.start() == 0);
            return Matcher.quoteReplacement(formal.isEmpty() ? word.group() : formal.getFirst());
        });
    }

    private static List<String> of(String word, boolean isFirst) {
        String lower = word.toLowerCase(Locale.ROOT);
        if (isFirst && VERBS.containsKey(lower)) {
            return VERBS.get(lower);
        }
        String singular = lower.endsWith("s") ? lower.substring(0, lower.length() - 1) : lower;
        return NOUNS.getOrDefault(singular, List.of());
    }

    private static Map<String, List<String>> table(String lines) {
        Map<String, List<String>> table = new HashMap<>();
        for (String line : lines.lines().toList()) {
            String[] sides = line.split(": ", 2);
            List<String> formal = new ArrayList<>(List.of(sides[1].split(" ", -1)));
            formal.replaceAll(word -> word.replace('_', ' '));
            for (String word : sides[0].split(" ", -1)) {
                table.put(word, List.copyOf(formal));
            }
        }
        return table;
    }
}
