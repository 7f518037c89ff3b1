package dev.mantle.application.credential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.application.contract.StoreContract;
import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.application.inmemory.InMemoryDatabase;
import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.credential.CredentialResolver;
import dev.mantle.domain.credential.CredentialSummary;
import dev.mantle.domain.credential.CredentialType;
import dev.mantle.domain.store.CredentialStore;
import dev.mantle.domain.store.SealedCredential;
import dev.mantle.domain.value.Json;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CredentialServiceTest {
    private static final String KEY = "ab".repeat(32);
    private static final String OTHER_KEY = "cd".repeat(32);
    private static final Map<String, String> FIELDS = Map.of("token", "s3cret-värde", "more", "kept");

    private final Json json = new JacksonJson();
    private final CredentialStore store = new InMemoryDatabase(Clock.systemUTC()).credentials();

    @TempDir
    Path folder;

    @Test
    void looksInTheDatabaseFirstAndNamesBothPlacesWhenItFindsNothing() {
        DefaultCredentialService vault = vault(store, new ConfiguredKey(KEY));
        vault.create("my-key", CredentialType.BEARER, FIELDS);
        CredentialResolver lookup = new CredentialLookup(
                vault,
                new EnvironmentCredentials(Map.of("MANTLE_SECRET_MY_KEY", "x", "MANTLE_SECRET_ELSE", "y"), json));

        assertThat(lookup.resolve("my-key").fields()).isEqualTo(FIELDS);
        assertThat(lookup.resolve("else").fields()).isEqualTo(Map.of("key", "y"));
        assertThatThrownBy(() -> lookup.resolve("none")).hasMessageContainingAll("database", "MANTLE_SECRET_NONE");
    }

    @Test
    void anOutageIsNotMistakenForAMissingCredential() {
        UnavailableException outage = new UnavailableException("down", new IOException());
        DefaultCredentialService vault = vault(failing("find", false, outage), new ConfiguredKey(KEY));

        assertThatThrownBy(() -> new CredentialLookup(
                                vault, new EnvironmentCredentials(Map.of("MANTLE_SECRET_A", "x"), json))
                        .resolve("a"))
                .isSameAs(outage);
    }

    @Test
    void aCiphertextOpensUnderNoOtherName() {
        DefaultCredentialService vault = vault(store, new ConfiguredKey(KEY));
        vault.create("a", CredentialType.BEARER, FIELDS);
        SealedCredential sealed = store.find("a").orElseThrow();
        store.add(
                new SealedCredential(
                        new CredentialSummary("b", CredentialType.BEARER, Instant.EPOCH),
                        sealed.keyId(),
                        sealed.ciphertext()),
                "ada");

        assertThatThrownBy(() -> vault.find("b")).hasMessageContaining("\"b\" cannot be decrypted");
    }

    @Test
    void aWrongKeyReadsAddsAndRotatesNothing() {
        vault(store, new ConfiguredKey(KEY)).create("a", CredentialType.BEARER, FIELDS);
        List<SealedCredential> before = store.all();

        for (EncryptionKeyring keyring : List.of(new ConfiguredKey(OTHER_KEY), keyFile())) {
            DefaultCredentialService wrong = vault(store, keyring);
            assertThatThrownBy(() -> wrong.find("a")).hasMessageContainingAll("wrong encryption key", keyring.source());
            assertThatThrownBy(() -> wrong.create("b", CredentialType.BEARER, FIELDS))
                    .hasMessageContaining("wrong encryption key");
            assertThatThrownBy(() -> wrong.rotateKey("ef".repeat(32))).hasMessageContaining("wrong encryption key");
        }

        assertThat(store.all()).isEqualTo(before);
        assertThat(keyFile().file()).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRotationThatStopsBeforeOrAfterItsCommitLosesNothing(boolean committed) throws IOException {
        DefaultCredentialService server = vault(store, keyFile());
        server.create("a", CredentialType.BEARER, FIELDS);
        String first = Files.readString(keyFile().file()).strip();

        assertThatThrownBy(
                        vault(failing("reseal", committed, new IllegalStateException("killed")), keyFile())::rotateKey)
                .hasMessage("killed");

        server.create("b", CredentialType.BEARER, FIELDS);
        assertThat(server.find("a").orElseThrow().fields()).isEqualTo(FIELDS);
        assertThat(vault(store, keyFile()).rotateKey()).isEqualTo(2);
        assertThat(server.find("b").orElseThrow().fields()).isEqualTo(FIELDS);
        assertThat(Files.readAllLines(keyFile().file())).hasSize(1).doesNotContain(first);
        assertThat(Files.getPosixFilePermissions(keyFile().file()))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void readersAndWritersGoOnDuringRotations() {
        StoreContract.race(3, racer -> {
            DefaultCredentialService vault = vault(store, keyFile());
            for (int i = 0; i < 10; i++) {
                vault.create("c" + racer + i, CredentialType.BEARER, FIELDS);
                vault.rotateKey();
                assertThat(vault.find("c" + racer + 0).orElseThrow().fields()).isEqualTo(FIELDS);
            }
            return racer;
        });

        assertThat(vault(store, keyFile()).rotateKey()).isEqualTo(30);
    }

    private KeyFile keyFile() {
        return new KeyFile(folder.resolve("encryption.key"));
    }

    private DefaultCredentialService vault(CredentialStore on, EncryptionKeyring keyring) {
        return new DefaultCredentialService(on, keyring, json, Clock.systemUTC(), "ada");
    }

    private CredentialStore failing(String name, boolean afterwards, RuntimeException failure) {
        return (CredentialStore) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {CredentialStore.class}, (proxy, method, arguments) -> {
                    boolean fails = method.getName().equals(name);
                    Object result = !fails || afterwards ? method.invoke(store, arguments) : null;
                    if (fails) {
                        throw failure;
                    }
                    return result;
                });
    }
}
