package dev.mantle.postgres.connection;

import static java.util.Objects.requireNonNull;

import dev.mantle.domain.database.DatabaseUrl;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.postgresql.Driver;

/** Opens a new connection each time, which gives up on a server that has gone silent. */
public record DirectConnections(DatabaseUrl url) implements ConnectionSource {
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(60);

    @Override
    public Connection get() throws SQLException {
        Connection connection = requireNonNull(new Driver().connect(url.jdbcUrl(), url.driverProperties()));
        if (!url.options().containsKey("socketTimeout")) {
            connection.setNetworkTimeout(Runnable::run, (int) LONGEST_SILENCE.toMillis());
        }
        return connection;
    }
}
