package dev.mantle.postgres.connection;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.database.DatabaseUrl;
import java.io.File;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.postgresql.Driver;
import org.postgresql.PGConnection;
import org.postgresql.PGProperty;
import org.postgresql.util.PSQLState;

/** Opens a new connection each time, with a socket timeout. */
public record DirectConnections(DatabaseUrl url) implements ConnectionSource {
    private static final Duration SOCKET_TIMEOUT = Duration.ofSeconds(60);

    @Override
    public Connection get() throws SQLException {
        Connection connection = requireNonNull(
                new Driver().connect(url.jdbcUrl(), url.driverProperties(file -> new File(file).exists())));
        Optional<String> refusal =
                url.refusalOf(connection.unwrap(PGConnection.class).getParameterStatuses());
        if (refusal.isPresent()) {
            connection.close();
            throw new SQLException(refusal.get(), PSQLState.CONNECTION_UNABLE_TO_CONNECT.getState());
        }

        if (!url.options().containsKey("socketTimeout")) {
            connection.setNetworkTimeout(Runnable::run, (int) SOCKET_TIMEOUT.toMillis());
        }
        return connection;
    }

    /** One for each of the URL's options that has no effect. */
    public List<String> warnings() {
        return url.warnings(
                Stream.of(PGProperty.values()).map(PGProperty::getName).toList());
    }
}
