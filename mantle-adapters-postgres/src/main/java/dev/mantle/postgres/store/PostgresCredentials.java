package dev.mantle.postgres.store;

import dev.mantle.domain.credential.CredentialSummary;
import dev.mantle.domain.credential.CredentialType;
import dev.mantle.domain.store.CredentialStore;
import dev.mantle.domain.store.SealedCredential;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

record PostgresCredentials(Database database, Json json) implements CredentialStore {
    private static final String RESOURCE = "credential";
    private static final String SELECT = "select name, type, key_id, ciphertext, created_at from mantle.credentials ";
    private static final Sql FIND = Sql.of(SELECT + "where name = :name");
    private static final Sql ALL = Sql.of(SELECT + "order by name");
    private static final Sql UNDER_OTHER_KEY =
            Sql.of("select name from mantle.credentials where key_id <> :key limit 1");
    private static final Sql INSERT = Sql.of("""
            insert into mantle.credentials (name, type, key_id, ciphertext, created_at)
            values (:name, :type, :key, :ciphertext, :at::timestamptz)
            on conflict do nothing
            returning name""");
    private static final Sql UPDATE =
            Sql.of("update mantle.credentials set key_id = :key, ciphertext = :ciphertext where name = :name");
    private static final Sql DELETE = Sql.of("delete from mantle.credentials where name = :name returning name");

    @Override
    public Optional<SealedCredential> find(String name) {
        return database.query(FIND, Arguments.of("name", name), PostgresCredentials::read).stream()
                .findFirst();
    }

    @Override
    public List<SealedCredential> all() {
        return database.query(Planning.BY_VALUES, ALL.with(new Arguments()), PostgresCredentials::read);
    }

    @Override
    public Added add(SealedCredential credential, String actor) {
        CredentialSummary summary = credential.summary();
        return inTurn(session -> {
            if (!session.query(UNDER_OTHER_KEY, columns(credential), row -> true)
                    .isEmpty()) {
                return Added.OTHER_KEY;
            } else if (session.query(INSERT, columns(credential), row -> true).isEmpty()) {
                return Added.NAME_TAKEN;
            }
            new AuditNote("credential.created", RESOURCE, summary.name(), actor, summary.createdAt())
                    .write(
                            session,
                            json.write(Values.ordered("type", summary.type().toString())));
            return Added.STORED;
        });
    }

    @Override
    public boolean remove(String name, String actor, Instant at) {
        return inTurn(session -> {
            boolean found = !session.query(DELETE, Arguments.of("name", name), row -> true)
                    .isEmpty();
            if (found) {
                new AuditNote("credential.deleted", RESOURCE, name, actor, at).write(session, null);
            }
            return found;
        });
    }

    @Override
    public int reseal(UnaryOperator<SealedCredential> reseal, String actor, Instant at) {
        return inTurn(session -> {
            List<SealedCredential> all = session.query(ALL, new Arguments(), PostgresCredentials::read);
            for (SealedCredential credential : all) {
                session.execute(UPDATE.with(columns(reseal.apply(credential))));
            }
            new AuditNote("credential.key_rotated", RESOURCE, "*", actor, at)
                    .write(session, json.write(Values.ordered("credentials", (long) all.size())));
            return all.size();
        });
    }

    private <T> T inTurn(Database.Work<T> work) {
        return database.transaction(Planning.BY_VALUES, session -> {
            session.lock(RESOURCE, List.of("all"));
            return work.run(session);
        });
    }

    private static Arguments columns(SealedCredential credential) {
        return Arguments.of("name", credential.name())
                .and("type", credential.summary().type())
                .and("key", credential.keyId())
                .and("ciphertext", credential.ciphertext())
                .and("at", credential.summary().createdAt());
    }

    private static SealedCredential read(Row row) throws SQLException {
        return new SealedCredential(
                new CredentialSummary(row.text("name"), CredentialType.parse(row.text("type")), row.time("created_at")),
                row.text("key_id"),
                row.text("ciphertext"));
    }
}
