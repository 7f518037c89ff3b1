package dev.mantle.application.credential;

import java.util.List;
import java.util.function.Supplier;

/** The keys that this node has. There is more than one only from the start of a rotation to its end. */
interface EncryptionKeyring {
    List<EncryptionKey> keys();

    /** Names the source of the keys in a message. */
    String source();

    /** Whether a generated key can be stored here. */
    boolean isWritable();

    /** Replaces the keys, as durably as their source allows. */
    void store(List<EncryptionKey> keys);

    /** Does the work under a lock that every process which shares these keys respects. */
    <T> T withLock(Supplier<T> work);
}
