package dev.mantle.application.credential;

import dev.mantle.application.service.CredentialService;
import dev.mantle.domain.ConflictException;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.action.Credential;
import dev.mantle.domain.credential.CredentialSummary;
import dev.mantle.domain.credential.CredentialType;
import dev.mantle.domain.store.CredentialStore;
import dev.mantle.domain.store.SealedCredential;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.NameSuggestions;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

record DefaultCredentialService(CredentialStore store, EncryptionKeyring keyring, Json json, Clock clock, String actor)
        implements CredentialService {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,127}");
    private static final long MAX_BYTES = 1 << 20;

    @Override
    public CredentialSummary create(String name, CredentialType type, Map<String, String> fields) {
        check(name, type, fields);
        CredentialSummary summary =
                new CredentialSummary(name, type, clock.instant().truncatedTo(ChronoUnit.MICROS));
        String text = json.write(fields);
        return switch (keyring.withLock(() -> store.add(currentKey().encrypt(summary, text), actor))) {
            case STORED -> summary;
            case NAME_TAKEN ->
                throw new ConflictException(
                        "credential \"" + name + "\" already exists; delete it first to replace it");
            case OTHER_KEY -> throw wrongKey("the stored credentials");
        };
    }

    @Override
    public List<CredentialSummary> list() {
        return store.all().stream().map(SealedCredential::summary).toList();
    }

    @Override
    public void delete(String name) {
        if (!store.remove(name, actor, clock.instant())) {
            throw new NotFoundException("credential \"" + Text.abridge(name, 128) + "\" not found in the database"
                    + NameSuggestions.didYouMean(
                            name, list().stream().map(CredentialSummary::name).toList()));
        }
    }

    @Override
    public boolean usesKeyFile() {
        return keyring.isWritable();
    }

    @Override
    public int rotateKey() {
        if (!usesKeyFile()) {
            throw new InvalidInputException("there is no key file to keep a new key in; give the new key yourself");
        }
        return rotateTo(EncryptionKey.generate());
    }

    @Override
    public int rotateKey(String newKey) {
        return rotateTo(EncryptionKey.parse(newKey));
    }

    @Override
    public CredentialService as(String other) {
        return new DefaultCredentialService(store, keyring, json, clock, Text.storable(other));
    }

    /**
     * Whether this node has, or can make, an encryption key. Without one, credentials are not looked up in the
     * database.
     */
    boolean usesDatabase() {
        return keyring.isWritable() || !keyring.keys().isEmpty();
    }

    Optional<Credential> find(String name) {
        Optional<SealedCredential> found = store.find(name);
        if (found.isEmpty()) {
            return Optional.empty();
        }
        return keyOf(found.get(), keyring.keys())
                .map(key -> key.decrypt(found.get()))
                // A rotation may have ended between the reading of the row and of the keys.
                .or(() -> keyring.withLock(() -> store.find(name).map(row -> decrypt(row, keyring.keys()))))
                .map(text -> {
                    Map<String, String> fields = new LinkedHashMap<>();
                    json.readStored(text).forEach((field, value) -> fields.put(field, String.valueOf(value)));
                    return new Credential(name, fields);
                });
    }

    /** Keeps both keys until the commit is confirmed, so that a crash at any point loses no credential. */
    private int rotateTo(EncryptionKey next) {
        return keyring.withLock(() -> {
            if (!usesDatabase()) {
                throw noKey();
            }
            List<EncryptionKey> both =
                    Stream.concat(keyring.keys().stream(), Stream.of(next)).toList();
            store.all().forEach(row -> decrypt(row, both));
            keyring.store(both);
            int count = store.reseal(row -> next.encrypt(row.summary(), decrypt(row, both)), actor, clock.instant());
            keyring.store(List.of(next));
            return count;
        });
    }

    private EncryptionKey currentKey() {
        if (!usesDatabase()) {
            throw noKey();
        }
        List<EncryptionKey> keys = keyring.keys();
        List<SealedCredential> stored = store.all();
        if (!stored.isEmpty()) {
            return keyOf(stored.get(0), keys).orElseThrow(() -> wrongKey("the stored credentials"));
        } else if (!keys.isEmpty()) {
            return keys.get(0);
        }
        EncryptionKey first = EncryptionKey.generate();
        keyring.store(List.of(first));
        return first;
    }

    private String decrypt(SealedCredential row, List<EncryptionKey> keys) {
        return keyOf(row, keys)
                .orElseThrow(() -> wrongKey("credential \"" + row.name() + "\""))
                .decrypt(row);
    }

    private static Optional<EncryptionKey> keyOf(SealedCredential row, List<EncryptionKey> keys) {
        return keys.stream().filter(key -> key.id().equals(row.keyId())).findFirst();
    }

    private ConflictException wrongKey(String what) {
        return new ConflictException("wrong encryption key: " + keyring.source()
                + (keyring.keys().isEmpty() ? " is missing, and with it" : " does not hold") + " the key of " + what
                + "; put that key back, or delete the stored credentials and create them again");
    }

    private static InvalidInputException noKey() {
        return new InvalidInputException("stored credentials need an encryption key; set " + ConfiguredKey.VARIABLE
                + " to 64 hex digits, such as 'openssl rand -hex 32' prints");
    }

    private static void check(String name, CredentialType type, Map<String, String> fields) {
        List<String> missing = type.requiredFields().stream()
                .filter(field -> fields.getOrDefault(field, "").isEmpty())
                .toList();
        if (!NAME.matcher(name).matches()) {
            throw new InvalidInputException("\"" + Text.abridge(name, 40)
                    + "\" cannot name a credential; use up to 128 letters, digits, -, _ and dots");
        } else if (!missing.isEmpty()) {
            throw new InvalidInputException(
                    "a credential of the type " + type + " needs a value for " + String.join(" and ", missing));
        } else if (!fields.keySet().stream()
                .allMatch(field -> NAME.matcher(field).matches())) {
            // The name is not quoted, since it may be a secret that was typed in the wrong place.
            throw new InvalidInputException("a field's name must be up to 128 letters, digits, -, _ and dots");
        } else if (Values.size(fields, MAX_BYTES) > MAX_BYTES) {
            throw new InvalidInputException(
                    "the fields of a credential must be under " + Text.bytes(MAX_BYTES) + " in all");
        }
    }
}
