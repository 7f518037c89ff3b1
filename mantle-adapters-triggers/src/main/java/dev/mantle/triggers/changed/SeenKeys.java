package dev.mantle.triggers.changed;

import dev.mantle.domain.value.Text;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The keys that {@code change: unseen_records} has met, as short hashes, from the one that was seen longest ago. */
final class SeenKeys {
    /** How many keys are remembered beside those of the latest poll. The list is stored whole when it changes. */
    private static final int MAX_REMEMBERED = 100_000;

    private static final int HASH_LENGTH = 16;

    private final Set<String> hashes = new LinkedHashSet<>();

    /** From what {@link #storedWith} gave, and the keys of the poll before. */
    SeenKeys(List<?> stored, Collection<String> previousKeys) {
        stored.forEach(hash -> hashes.add(String.valueOf(hash)));
        previousKeys.forEach(key -> hashes.add(hashOf(key)));
    }

    boolean contains(String key) {
        return hashes.contains(hashOf(key));
    }

    /** What to store beside the records of this poll, whose keys it leaves out. */
    List<String> storedWith(Collection<String> currentKeys) {
        Set<String> gone = new LinkedHashSet<>(hashes);
        currentKeys.forEach(key -> gone.remove(hashOf(key)));
        return gone.stream().skip(Math.max(0, gone.size() - MAX_REMEMBERED)).toList();
    }

    private static String hashOf(String key) {
        return Text.sha256(key).substring(0, HASH_LENGTH);
    }
}
