package dev.mantle.domain.journal;

import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.value.LazyMap;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The data of a journal entry, left in the database. It stays in the heap only while the heap has room for it, and is
 * read again when it is needed.
 */
public final class LazyEntryData extends LazyMap {
    private final Address address;
    private final Content content;

    private LazyEntryData(Address address, long bytes, Content content) {
        super(bytes, content);
        this.address = address;
        this.content = content;
    }

    /** Data that is in the database, and has not been read yet. */
    public static LazyEntryData at(Address address, long bytes, Supplier<Map<String, @Nullable Object>> reader) {
        return new LazyEntryData(address, bytes, new Content(reader, null));
    }

    /** Data that is on its way to the database. It is kept in the heap until {@link #committed()}. */
    public static LazyEntryData uncommitted(
            Address address,
            long bytes,
            Map<String, @Nullable Object> data,
            Supplier<Map<String, @Nullable Object>> reader) {
        return new LazyEntryData(address, bytes, new Content(reader, data));
    }

    public Address address() {
        return address;
    }

    public void committed() {
        content.uncommitted = null;
    }

    /** Which entry the data belongs to. */
    public record Address(ExecutionId execution, int position) {}

    private static final class Content implements Supplier<Map<String, @Nullable Object>> {
        private final Supplier<Map<String, @Nullable Object>> reader;
        private volatile @Nullable Map<String, @Nullable Object> uncommitted;
        private volatile @Nullable SoftReference<Map<String, @Nullable Object>> cached;

        Content(Supplier<Map<String, @Nullable Object>> reader, @Nullable Map<String, @Nullable Object> uncommitted) {
            this.reader = reader;
            this.uncommitted = uncommitted;
            this.cached = uncommitted == null ? null : new SoftReference<>(uncommitted);
        }

        @Override
        public Map<String, @Nullable Object> get() {
            Map<String, @Nullable Object> data = uncommitted;
            SoftReference<Map<String, @Nullable Object>> reference = cached;
            if (data == null && reference != null) {
                data = reference.get();
            }
            if (data == null) {
                data = reader.get();
                cached = new SoftReference<>(data);
            }
            return data;
        }
    }
}
