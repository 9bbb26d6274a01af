package dev.codemode.runtime.internal.common;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** An immutable map by text. A changed copy shares all but a thousandth of its entries with it. */
public final class SharedMap<V> {
    private static final int PARTS = 1024;

    private final List<Map<String, V>> parts;

    private SharedMap(List<Map<String, V>> parts) {
        this.parts = parts;
    }

    public static <V> SharedMap<V> empty() {
        return new SharedMap<>(Collections.nCopies(PARTS, Map.of()));
    }

    public Optional<V> get(String key) {
        return Optional.ofNullable(parts.get(partOf(key)).get(key));
    }

    /** With no value, the key is taken out. */
    public SharedMap<V> with(String key, Optional<V> value) {
        if (get(key).equals(value)) {
            return this;
        }
        Map<String, V> part = new HashMap<>(parts.get(partOf(key)));
        value.ifPresentOrElse(present -> part.put(key, present), () -> part.remove(key));
        List<Map<String, V>> changed = new ArrayList<>(parts);
        changed.set(partOf(key), part);
        return new SharedMap<>(changed);
    }

    /** In no order. */
    public Stream<V> values() {
        return parts.stream().flatMap(part -> part.values().stream());
    }

    private static int partOf(String key) {
        return Math.floorMod(key.hashCode(), PARTS);
    }
}
