package dev.mantle.postgres.migration;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.domain.MantleException;
import dev.mantle.postgres.connection.SqlFailures;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.jspecify.annotations.Nullable;

/**
 * Runs Flyway inside one transaction on one connection. By default it takes several connections, changes their sessions,
 * and creates the schema before it holds its lock. That would fail with a small pool, behind PgBouncer, and when nodes
 * start together.
 */
final class FlywayMigrator {
    private static final Set<String> IGNORED_METHODS = Set.of("commit", "close", "setAutoCommit");

    private FlywayMigrator() {}

    static int migrate(Connection connection) throws SQLException {
        int timeout = connection.getNetworkTimeout();
        connection.setNetworkTimeout(Runnable::run, 0);
        try (Statement statement = connection.createStatement()) {
            statement.execute("""
                    set transaction isolation level read committed;
                    set local statement_timeout = 0;
                    set local time zone 'UTC';
                    select pg_advisory_xact_lock(hashtext('mantle'), hashtext('migrations'))""");
            requireUnicode(statement);
            String role = show(statement, "role");
            int applied = Flyway.configure(FlywayMigrator.class.getClassLoader())
                    .dataSource(singleConnectionDataSource(connection))
                    .schemas("mantle")
                    .locations("classpath:dev/mantle/postgres/migration")
                    .failOnMissingLocations(true)
                    .placeholderReplacement(false)
                    .load()
                    .migrate()
                    .migrationsExecuted;
            restoreRole(connection, role);
            return applied;
        } catch (FlywayException e) {
            throw new MantleException("failed to migrate the database, and changed nothing: " + reason(e), e);
        } finally {
            if (!connection.isClosed()) {
                connection.setNetworkTimeout(Runnable::run, timeout);
            }
        }
    }

    private static void requireUnicode(Statement statement) throws SQLException {
        String encoding = show(statement, "server_encoding");
        if (!encoding.equals("UTF8") && !encoding.equals("SQL_ASCII")) {
            throw new MantleException("the database's encoding is " + encoding
                    + ", which cannot hold all text; create one with ENCODING 'UTF8'");
        }
    }

    private static String show(Statement statement, String setting) throws SQLException {
        try (ResultSet row = statement.executeQuery("show " + setting)) {
            return row.next() ? row.getString(1) : "";
        }
    }

    /** Flyway sets the session's role to the current user, even where none was set. */
    private static void restoreRole(Connection connection, String role) throws SQLException {
        try (PreparedStatement restore = connection.prepareStatement("select set_config('role', ?, false)")) {
            restore.setString(1, role);
            restore.execute();
        }
    }

    private static String reason(FlywayException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException refusal) {
                return SqlFailures.of(refusal).getMessage();
            }
        }
        return String.valueOf(failure.getMessage()).strip().replaceAll("\\s+", " ");
    }

    private static DataSource singleConnectionDataSource(Connection connection) {
        ClassLoader loader = FlywayMigrator.class.getClassLoader();
        Object shared = Proxy.newProxyInstance(
                loader,
                new Class<?>[] {Connection.class},
                (proxy, method, arguments) ->
                        IGNORED_METHODS.contains(method.getName()) ? null : call(connection, method, arguments));
        return (DataSource) Proxy.newProxyInstance(
                loader,
                new Class<?>[] {DataSource.class},
                (proxy, method, arguments) ->
                        method.getName().equals("getConnection") ? shared : call(connection, method, arguments));
    }

    private static @Nullable Object call(Connection connection, Method method, Object @Nullable [] arguments)
            throws Throwable {
        try {
            return method.invoke(connection, arguments);
        } catch (InvocationTargetException e) {
            throw requireNonNullElse(e.getCause(), e);
        }
    }
}
