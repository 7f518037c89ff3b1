package dev.mantle.connectors.pool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.mantle.domain.action.Credential;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ConnectionPoolsTest {
    private static final Credential CREDENTIAL = new Credential("mine", Map.of());

    @Test
    void aConnectionThatNobodyUsesIsClosedAfterAWhile() throws InterruptedException {
        Line line = new Line();
        try (ConnectionPools<Line> pools = new ConnectionPools<>("test", 1, Duration.ofMillis(20))) {
            try (BorrowedConnection<Line> loan = pools.borrow(CREDENTIAL, () -> line)) {
                loan.markReusable();
            }

            await().until(() -> !line.isAlive());
        }
    }

    @Test
    void aLateStopDoesNotReachTheNextUser() throws InterruptedException {
        try (ConnectionPools<Line> pools = new ConnectionPools<>("test", 1, Duration.ofHours(1))) {
            BorrowedConnection<Line> first = pools.borrow(CREDENTIAL, Line::new);
            first.markReusable();
            first.close();
            BorrowedConnection<Line> second = pools.borrow(CREDENTIAL, Line::new);

            first.stop(Line::close);

            assertThat(second.connection()).isSameAs(first.connection()).matches(Line::isAlive);
        }
    }

    private static final class Line implements PooledConnection {
        private volatile boolean open = true;

        @Override
        public boolean isAlive() {
            return open;
        }

        @Override
        public void close() {
            open = false;
        }
    }
}
