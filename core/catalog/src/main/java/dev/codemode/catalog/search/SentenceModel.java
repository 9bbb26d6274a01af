package dev.codemode.catalog.search;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The quantised all-MiniLM-L6-v2, run in this process. It is loaded by the first text that it is given. */
final class SentenceModel implements AutoCloseable {
    static final String NAME = "all-minilm-l6-v2-q";

    private static final System.Logger LOG = System.getLogger(SentenceModel.class.getName());

    /** Fair, so that a query waits for one text at most while a catalogue is being embedded. */
    private final Lock lock = new ReentrantLock(true);

    private volatile @Nullable OnnxSession loaded;
    private boolean unusable;

    /** A vector of length 1, or nothing if the model does not work on this machine. */
    Optional<float[]> embed(String text) {
        lock.lock();
        try {
            if (unusable) {
                return Optional.empty();
            }
            OnnxSession session = loaded == null ? OnnxSession.load(NAME) : loaded;
            loaded = session;
            return Optional.of(session.embed(text));
        } catch (IOException | RuntimeException | LinkageError e) {
            // A program may leave the library out on purpose.
            LOG.log(
                    e instanceof NoClassDefFoundError ? INFO : WARNING,
                    "search goes by words alone, because the model does not work: {0}",
                    e);
            unusable = true;
            return Optional.empty();
        } finally {
            lock.unlock();
        }
    }

    /** Whether the model knows the word, which is in lower case. It knows none before it has embedded a text. */
    boolean knows(String word) {
        OnnxSession session = loaded;
        return session != null && session.pieces().isWord(word);
    }

    /** Whether most of the text is in the Latin script. The model knows English only. */
    static boolean canRead(String text) {
        return text.codePoints()
                        .filter(Character::isLetter)
                        .map(letter -> Character.UnicodeScript.of(letter) == Character.UnicodeScript.LATIN ? 1 : -2)
                        .sum()
                >= 0;
    }

    /** Returns when no text is being embedded, and none will be. */
    @Override
    public void close() {
        lock.lock();
        try {
            unusable = true;
            unload();
        } finally {
            lock.unlock();
        }
    }

    /** The next text loads it again. */
    void unload() {
        lock.lock();
        try {
            if (loaded != null) {
                loaded.close();
            }
        } catch (IOException e) {
            LOG.log(WARNING, "cannot close the model: {0}", e);
        } finally {
            loaded = null;
            lock.unlock();
        }
    }
}
