package dev.codemode.catalog.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What an English word in a tool's name or description suggests about the tool's effects. */
enum Verb {
    /** It reads. */
    READ("""
            get list read search find describe show retrieve lookup look inspect view count enumerate display browse \
            explain compare calculate compute whoami ls cat grep glob"""),

    /** It mostly reads, as in "check the status", but not always, as in "check the box". */
    MOSTLY_READ("""
            fetch query check return provide give analyze analyse validate estimate summarize summarise discover \
            locate identify explore preview detect suggest recommend obtain determine examine print diff peek \
            diagnose echo"""),

    /** It says that something is done, and leaves it to the next words what. */
    VAGUE("perform execute exec run call invoke evaluate eval do make generate use"),

    /** It writes, but is often a noun, as in "get_commit". */
    WRITE_OR_NOUN("""
            access alert answer archive backup block book branch build capture change charge checkout claim \
            click clone comment commit complete connect control copy crawl deposit download draft draw dump email \
            end export file fix flag focus follow fork format forward grant hover import index input install invite \
            issue join label launch like link load lock log login mark merge message migrate mount move note open \
            order pay pin place plan play post press process pull push rate react rebase record refresh refund \
            release reply report request reset restore review rollback scale schedule scroll seed select share sign \
            split stage stake star start stash store swap switch sync tag tap test track trade transfer trigger \
            type upgrade upload vote watch"""),

    /** It writes. */
    WRITE("""
            abort accept ack acknowledge acquire activate add adjust allocate append apply approve assign attach \
            authenticate authorize ban bind broadcast burn buy cancel clean cleanup clear close configure confirm \
            consume convert create deactivate decline decrement del delete deploy dequeue deregister destroy detach \
            disable discard disconnect dismiss dispatch drag drain drop edit emit empty enable enqueue enroll ensure \
            erase evict expire fill finalize finish flush forget hide increment ingest init initialize initiate \
            inject insert invalidate kick kill leave logout manage mint mkdir modify mutate mute navigate notify \
            overwrite patch pause persist pop promote provision prune publish purchase purge put reassign reboot \
            rebuild redeploy redo regenerate register reindex reject reload remember remove rename renew reopen \
            reorder repair replace rerun reserve resize resolve restart resume retry revert revoke rm rotate save \
            sell send set setup shutdown stop submit subscribe suspend terminate toggle truncate unarchive unassign \
            unblock undo unfollow uninstall unlink unlock unpin unpublish unset unstar unsubscribe update upsert wipe \
            withdraw write"""),

    /** It is none of those. */
    NONE("");

    private static final Pattern WORD = Pattern.compile("\\p{Lu}+(?!\\p{Ll})|\\p{Lu}?\\p{Ll}+|\\p{L}+");
    private static final Map<String, Verb> BY_WORD = new HashMap<>();

    static {
        for (Verb verb : values()) {
            verb.words.lines().flatMap(line -> wordsOf(line).stream()).forEach(word -> BY_WORD.put(word, verb));
        }
    }

    private final String words;

    Verb(String words) {
        this.words = words;
    }

    /** In lower case, whether they were in snake case, camel case or a sentence. */
    static List<String> wordsOf(String text) {
        List<String> words = new ArrayList<>();
        WORD.matcher(text).results().forEach(word -> words.add(word.group().toLowerCase(Locale.ROOT)));
        return words;
    }

    /** For the form that names have. There, "updates" is a noun. */
    static Verb of(String word) {
        return BY_WORD.getOrDefault(word, NONE);
    }

    /** For the forms that sentences have: "update" and "updates". */
    static Verb inSentence(String word) {
        if (of(word) != NONE || !word.endsWith("s")) {
            return of(word);
        }
        Verb withoutS = of(word.substring(0, word.length() - 1));
        return withoutS != NONE ? withoutS : of(word.replaceFirst("ies$", "y").replaceFirst("es$", ""));
    }

    /** For the form in "a tool for updating". */
    static Verb ofGerund(String word) {
        String stem = word.replaceFirst("ing$", "");
        return Stream.of(stem, stem + "e", stem.replaceFirst("(.)\\1$", "$1"))
                .map(Verb::of)
                .filter(verb -> verb != NONE)
                .findFirst()
                .orElse(NONE);
    }

    boolean reads() {
        return this == READ || this == MOSTLY_READ;
    }

    boolean mayWrite() {
        return this == WRITE || this == WRITE_OR_NOUN;
    }
}
