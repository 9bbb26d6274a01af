package dev.codemode.catalog.search;

import static java.lang.System.Logger.Level.WARNING;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The quantised all-MiniLM-L6-v2, run in this process. It is loaded by the first text that it is given. */
final class SentenceModel implements AutoCloseable {
    static final String NAME = "all-minilm-l6-v2-q";

    private static final System.Logger LOG = System.getLogger(SentenceModel.class.getName());

    private record Loaded(OrtEnvironment environment, OrtSession session, WordPieces pieces) {}

    /** Fair, so that a query waits for one text at most while a catalogue is being embedded. */
    private final Lock lock = new ReentrantLock(true);

    private @Nullable Loaded loaded;
    private boolean unusable;

    /** A vector of length 1, or nothing if the model does not work on this machine. */
    Optional<float[]> embed(String text) {
        lock.lock();
        try {
            if (unusable) {
                return Optional.empty();
            }
            if (loaded == null) {
                loaded = load();
            }
            return Optional.of(embed(loaded, text));
        } catch (IOException | OrtException | RuntimeException | LinkageError e) {
            LOG.log(WARNING, "search goes by words alone, because the model does not work: {0}", e);
            unusable = true;
            return Optional.empty();
        } finally {
            lock.unlock();
        }
    }

    /** Returns when no text is being embedded, and none will be. */
    @Override
    public void close() {
        lock.lock();
        try {
            unusable = true;
            if (loaded != null) {
                loaded.session().close();
            }
        } catch (OrtException e) {
            LOG.log(WARNING, "cannot close the model: {0}", e);
        } finally {
            loaded = null;
            lock.unlock();
        }
    }

    private static Loaded load() throws IOException, OrtException {
        OrtEnvironment environment = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR);
        environment.setTelemetry(false);
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            // The other cores are for scripts.
            options.setIntraOpNumThreads(1);
            return new Loaded(
                    environment,
                    environment.createSession(resource(NAME + ".onnx"), options),
                    new WordPieces(resource(NAME + "-tokenizer.json")));
        }
    }

    private static float[] embed(Loaded model, String text) throws OrtException {
        long[] ids = model.pieces().encode(text);
        long[] attention = new long[ids.length];
        Arrays.fill(attention, 1);
        try (OnnxTensor input = OnnxTensor.createTensor(model.environment(), new long[][] {ids});
                OnnxTensor mask = OnnxTensor.createTensor(model.environment(), new long[][] {attention});
                OnnxTensor types = OnnxTensor.createTensor(model.environment(), new long[1][ids.length]);
                OrtSession.Result output = model.session()
                        .run(Map.of("input_ids", input, "attention_mask", mask, "token_type_ids", types))) {
            return normalisedMean(((float[][][]) output.get(0).getValue())[0]);
        }
    }

    private static float[] normalisedMean(float[][] tokens) {
        float[] sum = new float[tokens[0].length];
        double squares = 0;
        for (int i = 0; i < sum.length; i++) {
            for (float[] token : tokens) {
                sum[i] += token[i];
            }
            squares += (double) sum[i] * sum[i];
        }
        float length = (float) Math.sqrt(squares);
        for (int i = 0; i < sum.length; i++) {
            sum[i] /= length;
        }
        return sum;
    }

    private static byte[] resource(String file) throws IOException {
        try (InputStream bytes = SentenceModel.class.getResourceAsStream("/" + file)) {
            if (bytes == null) {
                throw new IOException(file + " is not on the class path");
            }
            return bytes.readAllBytes();
        }
    }
}
