package dev.codemode.catalog.search;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;

/** A model that is loaded into ONNX Runtime. No other class names that library, so a program can leave it out. */
record OnnxSession(OrtEnvironment environment, OrtSession session, WordPieces pieces) implements AutoCloseable {
    /** The model's files are on the class path, under its name. */
    static OnnxSession load(String name) throws IOException {
        OrtEnvironment environment = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR);
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            environment.setTelemetry(false);
            // The other cores are for scripts.
            options.setIntraOpNumThreads(1);
            return new OnnxSession(
                    environment,
                    environment.createSession(resource(name + ".onnx"), options),
                    new WordPieces(resource(name + "-tokenizer.json")));
        } catch (OrtException e) {
            throw new IOException(e);
        }
    }

    /** A vector of length 1. */
    float[] embed(String text) throws IOException {
        long[] ids = pieces.encode(text);
        long[] attention = new long[ids.length];
        Arrays.fill(attention, 1);
        try (OnnxTensor input = OnnxTensor.createTensor(environment, new long[][] {ids});
                OnnxTensor mask = OnnxTensor.createTensor(environment, new long[][] {attention});
                OnnxTensor types = OnnxTensor.createTensor(environment, new long[1][ids.length]);
                OrtSession.Result output =
                        session.run(Map.of("input_ids", input, "attention_mask", mask, "token_type_ids", types))) {
            return normalisedMean(((float[][][]) output.get(0).getValue())[0]);
        } catch (OrtException e) {
            throw new IOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            session.close();
        } catch (OrtException e) {
            throw new IOException(e);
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
        try (InputStream bytes = OnnxSession.class.getResourceAsStream("/" + file)) {
            if (bytes == null) {
                throw new IOException(file + " is not on the class path");
            }
            return bytes.readAllBytes();
        }
    }
}
