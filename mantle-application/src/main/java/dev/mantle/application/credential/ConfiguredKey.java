package dev.mantle.application.credential;

import dev.mantle.domain.InvalidInputException;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The key of the builder or the environment, if any. It is read late, so a malformed one stops only what needs it. */
final class ConfiguredKey implements EncryptionKeyring {
    static final String VARIABLE = "MANTLE_ENCRYPTION_KEY";

    private final ReentrantLock lock = new ReentrantLock();
    private final String text;
    private volatile @Nullable List<EncryptionKey> keys;

    ConfiguredKey(String text) {
        this.text = text;
    }

    @Override
    public List<EncryptionKey> keys() {
        List<EncryptionKey> known = keys;
        return known != null ? known : withLock(this::parse);
    }

    private List<EncryptionKey> parse() {
        try {
            if (keys == null) {
                keys = text.isBlank() ? List.of() : List.of(EncryptionKey.parse(text));
            }
            return keys;
        } catch (InvalidInputException e) {
            throw new InvalidInputException(VARIABLE + ": " + e.getMessage());
        }
    }

    @Override
    public String source() {
        return VARIABLE;
    }

    @Override
    public boolean isWritable() {
        return false;
    }

    @Override
    public void store(List<EncryptionKey> replacements) {
        keys = List.copyOf(replacements);
    }

    @Override
    public <T> T withLock(Supplier<T> work) {
        lock.lock();
        try {
            return work.get();
        } finally {
            lock.unlock();
        }
    }
}
