package dev.mantle.postgres.store;

import dev.mantle.domain.MantleException;
import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.WakeupChannel;
import dev.mantle.postgres.connection.ConnectionSource;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds a connection that has run {@code LISTEN}, and opens another whenever that is lost. */
final class NotificationListener implements WakeupChannel.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(NotificationListener.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration MAX_PAUSE = Duration.ofSeconds(10);

    /** After this long a query shows whether the connection still works, and keeps firewalls from dropping it. */
    private static final Duration MAX_SILENCE = Duration.ofSeconds(30);

    private final ConnectionSource source;
    private final String ownPayload;
    private final Runnable onWakeup;
    private final CountDownLatch closed = new CountDownLatch(1);
    private volatile @Nullable Connection current;
    private Duration pause = FIRST_PAUSE;

    NotificationListener(ConnectionSource source, Node node, Runnable onWakeup) {
        this.source = source;
        this.ownPayload = node.id().toString();
        this.onWakeup = onWakeup;
    }

    @Override
    public void serve() {
        try {
            while (listenUntilLost() && !closed.await(pause.toMillis(), TimeUnit.MILLISECONDS)) {
                pause = Collections.min(List.of(pause.multipliedBy(2), MAX_PAUSE));
            }
        } catch (InterruptedException closing) {
            LOG.debug("stopped listening for wake-ups");
        }
    }

    /** Tells whether another try may help. */
    private boolean listenUntilLost() {
        try (Connection connection = source.get();
                Statement statement = connection.createStatement()) {
            current = connection;
            PGConnection postgres = connection.unwrap(PGConnection.class);
            if (isBehindPooler(postgres, statement)) {
                LOG.info("the database is behind a connection pooler, so this node finds work by polling alone");
                return false;
            }
            statement.execute("listen " + PostgresWakeups.CHANNEL);
            pause = FIRST_PAUSE;
            // Whatever was sent before now has been missed.
            onWakeup.run();
            while (closed.getCount() > 0) {
                PGNotification[] received = postgres.getNotifications((int) MAX_SILENCE.toMillis());
                if (received == null || received.length == 0) {
                    statement.execute("listen " + PostgresWakeups.CHANNEL);
                } else if (!Stream.of(received)
                        .map(PGNotification::getParameter)
                        .allMatch(ownPayload::equals)) {
                    onWakeup.run();
                }
            }
        } catch (SQLException | MantleException e) {
            LOG.debug("not listening for wake-ups: {}", e.getMessage());
        }
        return true;
    }

    /**
     * A pooler makes up the process id that a client is given when it connects. Behind one, {@code LISTEN} would stay on
     * a server connection that other clients use next.
     */
    private static boolean isBehindPooler(PGConnection connection, Statement statement) throws SQLException {
        try (ResultSet row = statement.executeQuery("select pg_backend_pid()")) {
            return !row.next() || row.getInt(1) != connection.getBackendPID();
        }
    }

    @Override
    public void close() {
        closed.countDown();
        Connection connection = current;
        try {
            if (connection != null) {
                // An interrupt does not end a read from a socket.
                connection.abort(Runnable::run);
            }
        } catch (SQLException e) {
            LOG.debug("could not close the connection for wake-ups", e);
        }
    }
}
