package dev.codemode.cli.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A command, with all of its process that it depends on.
 *
 * @param earlier by number, what is known of the lines of input that another daemon has had already
 */
public record Request(
        List<String> words,
        String directory,
        Map<String, String> environment,
        boolean hasTerminal,
        long pid,
        Map<Long, Earlier> earlier) {
    /**
     * A line that is being sent again.
     *
     * @param deaths how many daemons have died before they settled it
     */
    public record Earlier(String note, int deaths) {}

    public static Request read(byte[] bytes) throws IOException {
        DataInputStream input = new DataInputStream(new ByteArrayInputStream(bytes));
        List<String> words = new ArrayList<>();
        for (int left = input.readInt(); left > 0; left--) {
            words.add(readText(input));
        }
        Map<String, String> environment = new HashMap<>();
        for (int left = input.readInt(); left > 0; left--) {
            environment.put(readText(input), readText(input));
        }
        Map<Long, Earlier> earlier = new HashMap<>();
        for (int left = input.readInt(); left > 0; left--) {
            earlier.put(input.readLong(), new Earlier(readText(input), input.readInt()));
        }
        return new Request(words, readText(input), environment, input.readBoolean(), input.readLong(), earlier);
    }

    byte[] toBytes() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream output = new DataOutputStream(bytes);
        output.writeInt(words.size());
        for (String word : words) {
            writeText(output, word);
        }
        output.writeInt(environment.size());
        for (Map.Entry<String, String> variable : environment.entrySet()) {
            writeText(output, variable.getKey());
            writeText(output, variable.getValue());
        }
        output.writeInt(earlier.size());
        for (Map.Entry<Long, Earlier> line : earlier.entrySet()) {
            output.writeLong(line.getKey());
            writeText(output, line.getValue().note());
            output.writeInt(line.getValue().deaths());
        }
        writeText(output, directory);
        output.writeBoolean(hasTerminal);
        output.writeLong(pid);
        return bytes.toByteArray();
    }

    /** The variables are left out, since they hold secrets. */
    @Override
    public String toString() {
        return "the request of process " + pid;
    }

    private static String readText(DataInputStream input) throws IOException {
        return new String(input.readNBytes(input.readInt()), UTF_8);
    }

    private static void writeText(DataOutputStream output, String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        output.writeInt(bytes.length);
        output.write(bytes);
    }
}
