package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.search.VectorStore;
import dev.codemode.store.Database;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Search's vectors, in the database. */
public record StoredVectors(Database database) implements VectorStore {
    /** About 80 MB. Beyond it the oldest go, and are computed again if their tools still exist. */
    private static final int MAX_VECTORS = 50_000;

    private static final int LOADED_TOGETHER = 100;
    private static final String SELECT =
            "select hash, floats from vectors where hash in (?%s)".formatted(", ?".repeat(LOADED_TOGETHER - 1));

    @Override
    public Map<String, float[]> load(Collection<String> hashes) {
        List<String> wanted = List.copyOf(hashes);
        return database.read(sql -> {
            Map<String, float[]> found = new HashMap<>();
            for (int from = 0; from < wanted.size(); from += LOADED_TOGETHER) {
                // The last batch is filled up with repeats, so that one prepared statement serves all.
                Object[] batch = IntStream.range(from, from + LOADED_TOGETHER)
                        .mapToObj(i -> wanted.get(Math.min(i, wanted.size() - 1)))
                        .toArray();
                sql.list(SELECT, row -> Map.entry(row.getString(1), floats(row.getBytes(2))), batch)
                        .forEach(stored -> found.put(stored.getKey(), stored.getValue()));
            }
            return found;
        });
    }

    @Override
    public void save(Map<String, float[]> vectors) {
        database.send(sql -> {
            sql.lock("vectors");
            vectors.forEach((hash, vector) -> {
                ByteBuffer bytes =
                        ByteBuffer.allocate(vector.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
                bytes.asFloatBuffer().put(vector);
                sql.queue("insert into vectors values (?, ?) on conflict do nothing", hash, bytes.array());
            });
            sql.queue("delete from vectors where rowid <= (select max(rowid) from vectors) - ?", MAX_VECTORS);
        });
    }

    private static float[] floats(byte[] bytes) {
        float[] vector = new float[bytes.length / Float.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(vector);
        return vector;
    }
}
