package dev.codemode.catalog.search;

import static org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter.CATENATE_WORDS;
import static org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter.GENERATE_NUMBER_PARTS;
import static org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter.GENERATE_WORD_PARTS;
import static org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter.SPLIT_ON_CASE_CHANGE;
import static org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter.STEM_ENGLISH_POSSESSIVE;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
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
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.ByteBuffersDirectory;

/** BM25 over tools' names, descriptions and parameters, in memory. */
final class WordIndex {
    private static final String TEXT = "text";
    private static final String PARAMETERS = "parameters";

    /**
     * A name is repeated rather than given a field of its own, so that a word in both name and description saturates.
     */
    private static final int NAME_REPEATS = 3;

    private static final float WEIGHT_OF_PARAMETERS = 0.25f;
    private static final int MAX_TERMS = 200;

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

    private final IndexSearcher searcher;
    private final int size;

    WordIndex(List<NamedTool> tools) {
        FieldType words = new FieldType();
        words.setIndexOptions(IndexOptions.DOCS_AND_FREQS);
        // Without merges, a document's number is its tool's place in the list.
        try (IndexWriter writer = new IndexWriter(
                new ByteBuffersDirectory(), new IndexWriterConfig(ANALYZER).setMergePolicy(NoMergePolicy.INSTANCE))) {
            for (NamedTool tool : tools) {
                String text = tool.server().exact() + " " + (tool.tool().name() + " ").repeat(NAME_REPEATS)
                        + tool.tool().description();
                writer.addDocument(
                        List.of(new Field(TEXT, text, words), new Field(PARAMETERS, parameters(tool), words)));
            }
            searcher = new IndexSearcher(DirectoryReader.open(writer));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        size = tools.size();
    }

    /** For each tool, in order; 0 if it has none of the query's words. */
    double[] scores(String query) {
        double[] scores = new double[size];
        try {
            BooleanQuery.Builder anyWord = new BooleanQuery.Builder();
            for (String word : words(query)) {
                anyWord.add(new TermQuery(new Term(TEXT, word)), BooleanClause.Occur.SHOULD);
                anyWord.add(
                        new BoostQuery(new TermQuery(new Term(PARAMETERS, word)), WEIGHT_OF_PARAMETERS),
                        BooleanClause.Occur.SHOULD);
            }
            for (ScoreDoc hit : searcher.search(anyWord.build(), Math.max(1, size)).scoreDocs) {
                scores[hit.doc] = hit.score;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return scores;
    }

    static Set<String> words(String query) {
        Set<String> words = new LinkedHashSet<>();
        try (TokenStream tokens = ANALYZER.tokenStream(TEXT, query)) {
            CharTermAttribute word = tokens.addAttribute(CharTermAttribute.class);
            tokens.reset();
            while (tokens.incrementToken() && words.size() < MAX_TERMS) {
                words.add(word.toString());
            }
            tokens.end();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return words;
    }

    private static String parameters(NamedTool tool) {
        return tool.tool()
                .inputSchema()
                .path("properties")
                .propertyStream()
                .map(property ->
                        property.getKey() + " " + Json.text(property.getValue().path("description")))
                .collect(Collectors.joining(" "));
    }
}
