package dev.mantle.postgres.store;

import dev.mantle.domain.access.ApiKey;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.store.ApiKeyStore;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

final class PostgresKeys implements ApiKeyStore {
    private static final String AUDITED = """
            , audited as (%s select :at::timestamptz, :actor, :action, 'api_key', name, null, null, null, null from changed)
            table changed""".formatted(AuditSql.INSERT);
    private static final Sql ADD = Sql.of("""
            with changed as (
                insert into mantle.api_keys (hash, name, role, created_at, expires_at)
                values (:hash, :name, :role, :at::timestamptz, :expires::timestamptz)
                on conflict do nothing returning name
            )""" + AUDITED);
    private static final Sql REVOKE = Sql.of("""
            with changed as (
                update mantle.api_keys set revoked_at = :at::timestamptz where name = :name and revoked_at is null returning name
            )""" + AUDITED);
    private static final String SELECT = "select name, role, created_at, expires_at, revoked_at from mantle.api_keys ";
    private static final Sql FIND = Sql.of(SELECT + "where hash = :hash");
    private static final Sql ALL = Sql.of(SELECT + "order by created_at, name");

    private final Database database;

    PostgresKeys(Database database) {
        this.database = database;
    }

    @Override
    public boolean add(ApiKey key, String hash, String actor) {
        return change(
                ADD,
                "key.created",
                key.name(),
                actor,
                Arguments.of("at", key.createdAt())
                        .and("hash", hash)
                        .and("role", key.role())
                        .and("expires", key.expiresAt()));
    }

    @Override
    public Optional<ApiKey> find(String hash) {
        return database.query(FIND, Arguments.of("hash", hash), PostgresKeys::read).stream()
                .findFirst();
    }

    @Override
    public List<ApiKey> all() {
        return database.query(Planning.BY_VALUES, ALL.with(new Arguments()), PostgresKeys::read);
    }

    @Override
    public boolean revoke(String name, String actor, Instant at) {
        return change(REVOKE, "key.revoked", name, actor, Arguments.of("at", at));
    }

    private boolean change(Sql sql, String action, String name, String actor, Arguments arguments) {
        return !database.query(
                        sql, arguments.and("action", action).and("name", name).and("actor", actor), row -> true)
                .isEmpty();
    }

    private static ApiKey read(Row row) throws SQLException {
        return new ApiKey(
                row.text("name"),
                Role.valueOf(row.text("role").toUpperCase(Locale.ROOT)),
                row.time("created_at"),
                row.timeOrNull("expires_at"),
                row.timeOrNull("revoked_at"));
    }
}
