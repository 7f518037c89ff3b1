package dev.mantle.application.credential;

import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.action.Credential;
import dev.mantle.domain.credential.CredentialResolver;
import java.util.Optional;

/** Looks a credential up in the database, and then in the environment. */
record CredentialLookup(DefaultCredentialService vault, EnvironmentCredentials environment)
        implements CredentialResolver {
    @Override
    public Credential resolve(String name) {
        boolean searched = vault.usesDatabase();
        return (searched ? vault.find(name) : Optional.<Credential>empty())
                .or(() -> environment.find(name))
                .orElseThrow(() -> new NotFoundException("credential \"" + name + "\" not found: "
                        + (searched
                                ? "store it in the database with 'mantle secrets create'"
                                : "set " + ConfiguredKey.VARIABLE + " to have it looked for in the database")
                        + ", or set the variable " + EnvironmentCredentials.variableOf(name)));
    }
}
