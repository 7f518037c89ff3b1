package dev.mantle.domain.value;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A map value that is loaded when it is read, so that holding it takes almost no memory. */
public class LazyMap extends AbstractMap<String, @Nullable Object> {
    private final long bytes;
    private final Supplier<Map<String, @Nullable Object>> content;

    /** @param content asked at every read, so it should cache */
    protected LazyMap(long bytes, Supplier<Map<String, @Nullable Object>> content) {
        this.bytes = bytes;
        this.content = content;
    }

    /** About its size as JSON, which is known without loading it. */
    public long bytes() {
        return bytes;
    }

    /** The map under a key. It is lazy if the outer map is, so that holding it does not keep the content in memory. */
    public static Map<String, @Nullable Object> part(Map<String, @Nullable Object> map, String key) {
        return map instanceof LazyMap lazy
                ? new LazyMap(lazy.bytes, () -> Values.asMap(lazy.get(key)))
                : Values.asMap(map.get(key));
    }

    /** The same map with every lazy one in it loaded. Parts that hold none are not copied. */
    public static Map<String, @Nullable Object> loadAll(Map<String, @Nullable Object> map) {
        return Values.asMap(loaded(map));
    }

    private static @Nullable Object loaded(@Nullable Object value) {
        if (value instanceof LazyMap lazy) {
            return lazy.content.get();
        } else if (value instanceof Map<?, ?> map && holdsLazyMap(map)) {
            Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, item) -> copy.put(key, loaded(item)));
            return Collections.unmodifiableMap(copy);
        } else if (value instanceof List<?> list && holdsLazyMap(list)) {
            return list.stream().<@Nullable Object>map(LazyMap::loaded).toList();
        }
        return value;
    }

    private static boolean holdsLazyMap(@Nullable Object value) {
        if (value instanceof LazyMap) {
            return true;
        }
        if (value instanceof Map<?, ?> map) {
            return map.values().stream().anyMatch(LazyMap::holdsLazyMap);
        }
        return value instanceof List<?> list && list.stream().anyMatch(LazyMap::holdsLazyMap);
    }

    @Override
    public Set<Entry<String, @Nullable Object>> entrySet() {
        return content.get().entrySet();
    }

    @Override
    public @Nullable Object get(Object key) {
        return content.get().get(key);
    }

    @Override
    public boolean containsKey(Object key) {
        return content.get().containsKey(key);
    }
}
