package dev.mantle.application.heap;

import dev.mantle.domain.value.LazyMap;
import dev.mantle.domain.value.Values;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Estimates how much heap a {@linkplain Values value} takes. */
public final class HeapSize {
    private static final long OBJECT = 24;
    private static final long STRING = 40;
    private static final long LIST = 56;
    private static final long MAP = 160;
    private static final long MAP_ENTRY = 48;

    private HeapSize() {}

    public static long of(@Nullable Object value) {
        if (value instanceof String text) {
            return STRING + text.length();
        } else if (value instanceof LazyMap) {
            return MAP;
        } else if (value instanceof Map<?, ?> map) {
            long size = MAP;
            for (Object item : map.values()) {
                size += MAP_ENTRY + of(item);
            }
            return size;
        } else if (value instanceof List<?> list) {
            long size = LIST;
            for (Object item : list) {
                size += Integer.BYTES + of(item);
            }
            return size;
        }
        return value == null ? 0 : OBJECT;
    }
}
