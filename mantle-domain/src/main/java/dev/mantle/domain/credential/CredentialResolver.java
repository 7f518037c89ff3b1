package dev.mantle.domain.credential;

import dev.mantle.domain.Internal;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.action.Credential;

/** Finds a credential when its action runs. */
@Internal
public interface CredentialResolver {
    /** Gives the credential, or throws {@link NotFoundException} naming the places in which it was looked for. */
    Credential resolve(String name);
}
