package dev.mantle.postgres.connection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.domain.UnavailableException;
import org.junit.jupiter.api.Test;
import org.postgresql.util.PSQLException;
import org.postgresql.util.PSQLState;
import org.postgresql.util.ServerErrorMessage;

class SqlFailuresTest {
    @Test
    void aFullJavaHeapIsNoOutage() {
        PSQLException driver = new PSQLException(
                "Ran out of memory retrieving query results.", PSQLState.OUT_OF_MEMORY, new OutOfMemoryError());

        assertThat(SqlFailures.of(driver))
                .isNotInstanceOf(UnavailableException.class)
                .hasMessageStartingWith("this process ran out of memory");
    }

    @Test
    void aServerWithoutMemoryIsAnOutage() {
        PSQLException server = new PSQLException(new ServerErrorMessage("SERROR\0C53200\0Mout of memory\0"));

        assertThat(SqlFailures.of(server))
                .isInstanceOfSatisfying(
                        UnavailableException.class,
                        e -> assertThat(e.isStatementTimeout()).isFalse());
    }
}
