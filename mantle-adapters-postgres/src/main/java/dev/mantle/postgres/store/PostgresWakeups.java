package dev.mantle.postgres.store;

import dev.mantle.domain.store.Node;
import dev.mantle.domain.store.WakeupChannel;
import dev.mantle.postgres.connection.ConnectionSource;
import java.util.Optional;

/**
 * Wake-ups by {@code NOTIFY}, whose payload is the sender's id. A transaction that notifies holds a lock on the whole
 * server while it commits. So each has a transaction of its own, which writes no row and waits for no flush.
 */
final class PostgresWakeups implements WakeupChannel {
    /** Migration V2 names it too. */
    static final String CHANNEL = "mantle_wakeup";

    private static final NamedSql NOTIFY = NamedSql.of("select pg_notify('" + CHANNEL + "', :node::uuid::text)");

    private final TransactionRunner database;
    private final ConnectionSource connections;

    PostgresWakeups(TransactionRunner database, ConnectionSource connections) {
        this.database = database;
        this.connections = connections;
    }

    @Override
    public void send(Node from) {
        database.query(NOTIFY, SqlArguments.of("node", from.id()), row -> true);
    }

    @Override
    public Optional<Listener> listener(Node node, Runnable onWakeup) {
        return connections.unpooled().map(source -> new NotificationListener(source, node, onWakeup));
    }
}
