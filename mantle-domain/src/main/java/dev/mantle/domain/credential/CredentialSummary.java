package dev.mantle.domain.credential;

import dev.mantle.domain.Internal;
import java.time.Instant;

/**
 * The metadata of a stored credential, which can be read without the encryption key.
 *
 * @param name what a step's {@code credential} names
 * @param type which fields it must have
 * @param createdAt when it was stored
 */
public record CredentialSummary(String name, CredentialType type, Instant createdAt) {

    @Internal
    public CredentialSummary {}
}
