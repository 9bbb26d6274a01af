package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.search.VectorStore;
import dev.codemode.store.Database;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** Search's vectors, in the database. */
public record StoredVectors(Database database) implements VectorStore {
    /** About 80 MB. Beyond it the oldest go, and are computed again if their tools still exist. */
    private static final int MAX_VECTORS = 50_000;

    @Override
    public Map<String, float[]> load(Collection<String> hashes) {
        return database.read(sql -> {
            Map<String, float[]> found = new HashMap<>();
            for (String hash : hashes) {
                sql.first("select floats from vectors where hash = ?", row -> row.getBytes(1), hash)
                        .ifPresent(bytes -> {
                            float[] vector = new float[bytes.length / Float.BYTES];
                            ByteBuffer.wrap(bytes)
                                    .order(ByteOrder.LITTLE_ENDIAN)
                                    .asFloatBuffer()
                                    .get(vector);
                            found.put(hash, vector);
                        });
            }
            return found;
        });
    }

    @Override
    public void save(Map<String, float[]> vectors) {
        database.change(sql -> {
            vectors.forEach((hash, vector) -> {
                ByteBuffer bytes =
                        ByteBuffer.allocate(vector.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
                bytes.asFloatBuffer().put(vector);
                sql.update("insert into vectors values (?, ?) on conflict do nothing", hash, bytes.array());
            });
            sql.update("delete from vectors where rowid <= (select max(rowid) from vectors) - ?", MAX_VECTORS);
        });
    }
}
