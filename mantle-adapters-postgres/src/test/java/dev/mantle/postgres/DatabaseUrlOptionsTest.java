package dev.mantle.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.postgres.connection.DirectConnections;
import dev.mantle.postgres.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What libpq takes and refuses, against a real primary. */
class DatabaseUrlOptionsTest {
    @RegisterExtension
    static final TestDatabase DATABASE = new TestDatabase();

    private static final String READ_ONLY = "&options=-c%20default_transaction_read_only%3Don";

    private static DirectConnections with(String options) {
        String url = DATABASE.url();
        return new DirectConnections(DatabaseUrl.parse(url + (url.contains("?") ? "&" : "?") + options));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "target_session_attrs=prefer-standby",
                "target_session_attrs=primary" + READ_ONLY,
                "require_auth=!gss&prepareThreshold=0"
            })
    void connectsWhereLibpqDoes(String options) throws SQLException {
        assertThat(with(options).warnings()).isEmpty();
        try (Connection connection = with(options).get()) {
            assertThat(connection.isValid(5)).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "target_session_attrs=standby, secondary",
        "target_session_attrs=standby" + READ_ONLY + ", not a standby",
        "require_auth=gss, requireAuth",
        "sslrootcert=system&sslmode=verify-full, SSL"
    })
    void refusesWhereLibpqDoes(String options, String reason) {
        assertThatThrownBy(() -> with(options).get())
                .isInstanceOf(SQLException.class)
                .hasMessageContaining(reason);
    }
}
