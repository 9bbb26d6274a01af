package dev.codemode.catalog.internal;

import static org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter.CATENATE_WORDS;
import static org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter.GENERATE_NUMBER_PARTS;
import static org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter.GENERATE_WORD_PARTS;
import static org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter.SPLIT_ON_CASE_CHANGE;
import static org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter.STEM_ENGLISH_POSSESSIVE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.StopFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.cjk.CJKBigramFilter;
import org.apache.lucene.analysis.cjk.CJKWidthFilter;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.en.PorterStemFilter;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/** Reduces text to the stems of its words, so that {@code listIssues} and "listing issues" have the same ones. */
public final class Stems {
    private static final int MAX_STEMS = 200;

    /** What a request is wrapped in. Descriptions seldom have these, so they would count as rare and telling words. */
    private static final Set<String> FILLERS = Set.of("""
            i me my we us our you your he him his she her them its those can could would should might may do does did \
            am were been have has had please help want need like let know tell give what which who whose how when \
            where why some any someone something each every about from so just also very really m d s t ll ve re \
            don""".split(" ", -1));

    private static final Analyzer ANALYZER = new Analyzer() {
        @Override
        protected TokenStreamComponents createComponents(String field) {
            StandardTokenizer source = new StandardTokenizer();
            int flags = GENERATE_WORD_PARTS
                    | GENERATE_NUMBER_PARTS
                    | SPLIT_ON_CASE_CHANGE
                    | CATENATE_WORDS
                    | STEM_ENGLISH_POSSESSIVE;
            TokenStream words =
                    new WordDelimiterGraphFilter(new CJKBigramFilter(new CJKWidthFilter(source)), flags, null);
            TokenStream plain = new ASCIIFoldingFilter(
                    new StopFilter(new LowerCaseFilter(words), EnglishAnalyzer.ENGLISH_STOP_WORDS_SET));
            return new TokenStreamComponents(source, new PorterStemFilter(plain));
        }
    };

    private Stems() {}

    /** In order, and each once. */
    public static Set<String> of(String text) {
        Set<String> stems = new LinkedHashSet<>();
        try (TokenStream tokens = ANALYZER.tokenStream("", text)) {
            CharTermAttribute stem = tokens.addAttribute(CharTermAttribute.class);
            tokens.reset();
            while (tokens.incrementToken() && stems.size() < MAX_STEMS) {
                stems.add(stem.toString());
            }
            tokens.end();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return stems;
    }

    /** Without the words that any request may have. */
    public static Set<String> ofQuery(String query) {
        return of(String.join(
                " ", words(query).stream().filter(word -> !isFiller(word)).toList()));
    }

    public static boolean isFiller(String word) {
        String lower = word.toLowerCase(Locale.ROOT);
        // In capitals it is an abbreviation, such as US or WHO.
        boolean isAbbreviation = word.length() > 1 && Character.isUpperCase(word.charAt(1));
        return (FILLERS.contains(lower) && !isAbbreviation) || EnglishAnalyzer.ENGLISH_STOP_WORDS_SET.contains(lower);
    }

    /** The runs of letters and digits, as they are written. A catalogue has too many for a regular expression. */
    public static List<String> words(String text) {
        List<String> words = new ArrayList<>();
        int start = 0;
        for (int i = 0; i <= text.length(); i++) {
            if (i == text.length() || !isInWord(text.charAt(i))) {
                if (i > start) {
                    words.add(text.substring(start, i));
                }
                start = i + 1;
            }
        }
        return words;
    }

    private static boolean isInWord(char unit) {
        if (unit < 128) {
            return (unit >= 'a' && unit <= 'z') || (unit >= 'A' && unit <= 'Z') || (unit >= '0' && unit <= '9');
        }
        int type = Character.getType(unit);
        return Character.isLetterOrDigit(unit)
                || type == Character.SURROGATE
                || type == Character.NON_SPACING_MARK
                || type == Character.COMBINING_SPACING_MARK;
    }
}
