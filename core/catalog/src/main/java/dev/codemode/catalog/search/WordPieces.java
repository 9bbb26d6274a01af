package dev.codemode.catalog.search;

import dev.codemode.catalog.Json;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** BERT's uncased tokenizer. The library that usually does this calls home, and the rules are short. */
final class WordPieces {
    private static final int MAX_PIECES = 128;
    private static final int MAX_WORD_CHARS = 100;
    private static final String UNKNOWN = "[UNK]";
    private static final Pattern UNSEEN = Pattern.compile("[\\p{Mn}\\p{Cf}]");

    /** Each punctuation mark and each Chinese character is a word of its own. */
    private static final Pattern WORD =
            Pattern.compile("[\\p{P}\\p{Punct}\\p{IsHan}]|[^\\p{P}\\p{Punct}\\p{IsHan}\\p{Z}\\p{Cc}]+");

    private final Map<String, Long> ids = new HashMap<>();

    WordPieces(byte[] tokenizerJson) {
        Json.mapper()
                .readTree(tokenizerJson)
                .at("/model/vocab")
                .forEachEntry((piece, id) -> ids.put(piece, id.longValue()));
    }

    long[] encode(String text) {
        String plain = UNSEEN.matcher(Normalizer.normalize(text.toLowerCase(Locale.ROOT), Normalizer.Form.NFD))
                .replaceAll("");
        List<String> pieces = new ArrayList<>();
        for (Matcher word = WORD.matcher(plain); pieces.size() < MAX_PIECES && word.find(); ) {
            pieces.addAll(split(word.group()));
        }
        List<String> framed = new ArrayList<>(pieces.subList(0, Math.min(pieces.size(), MAX_PIECES - 2)));
        framed.addFirst("[CLS]");
        framed.addLast("[SEP]");
        return framed.stream().mapToLong(piece -> ids.getOrDefault(piece, 0L)).toArray();
    }

    /** Whether the word, in lower case, is a piece of its own or a piece and an ending. Made-up ones fall into more. */
    boolean isWord(String word) {
        List<String> pieces = split(word);
        return word.length() > 2
                && !pieces.contains(UNKNOWN)
                && (pieces.size() == 1
                        || (pieces.size() == 2 && pieces.getFirst().length() > 3));
    }

    /** Takes the longest known piece each time. */
    private List<String> split(String word) {
        List<String> pieces = new ArrayList<>();
        int start = 0;
        while (start < word.length()) {
            String prefix = start == 0 ? "" : "##";
            int end = word.length() > MAX_WORD_CHARS ? start : word.length();
            while (end > start && !ids.containsKey(prefix + word.substring(start, end))) {
                end--;
            }
            if (end == start) {
                return List.of(UNKNOWN);
            }
            pieces.add(prefix + word.substring(start, end));
            start = end;
        }
        return pieces;
    }
}
