package dev.codemode.catalog.search;

import java.util.Collection;
import java.util.Map;

/** Keeps vectors from one process to the next, each under the hash of the text and model that it came from. */
public interface VectorStore {

    /** Those of the hashes that are stored. */
    Map<String, float[]> load(Collection<String> hashes);

    void save(Map<String, float[]> vectors);
}
