package dev.mantle.domain.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mantle.domain.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseUrlTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgres://ada:secret@db.example:6432/shop?sslmode=require | ada | secret    | db.example | 6432 | shop
            POSTGRESQL://ada:secret@[::1]/shop                         | ada | secret    | ::1        | 5432 | shop
            postgres://a%40b:p%2Fq+r@my_db/a%20b                       | a@b | p/q+r     | my_db      | 5432 | a b
            postgres://ada:p@s/s#w?%:d@db/shop?application_name=a@b    | ada | p@s/s#w?%:d | db       | 5432 | shop
            postgres://ada@/                                           | ada |           | localhost  | 5432 | ada
            postgres:///shop?host=db&port=5&user=ada                   | ada |           | db         | 5    | shop
            jdbc:postgresql://db:1/shop?user=ada&password=a@b+c%26     | ada | a@b c&    | db         | 1    | shop
            jdbc:postgresql:shop?user=ada                              | ada |           | localhost  | 5432 | shop
            postgres://ada@one:1,two:2/shop                            | ada |           | one        | 1    | shop
            """)
    void urlsAreReadAsPeopleWriteThem(
            String text, String user, String password, String host, int port, String database) {
        DatabaseUrl url = DatabaseUrl.parse(" " + text + "\r\n");

        assertThat(Arrays.asList(url.user(), url.password(), url.host(), url.port(), url.database()))
                .containsExactly(user, password, host, port, database);
        assertThat(DatabaseUrl.parse(url.revealed())).isEqualTo(url);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        postgres:///shop?host=a,b&port=1,2                    | a:1,b:2
        postgres://a,b/shop?port=7                            | a:7,b:7
        postgres:///shop?host=::1,b&port=,2                   | [::1]:5432,b:2
        postgres://a:7/shop?hostaddr=192.0.2.1                | 192.0.2.1:7
        postgres://a/shop?hostaddr=192.0.2.1&sslmode=verify-full | a:5432
        postgres://a/shop?hostaddr=192.0.2.1&ssl=true         | a:5432
        """)
    void listsOfHostsAndPortsArePaired(String text, String servers) {
        assertThat(DatabaseUrl.parse(text).jdbcUrl()).isEqualTo("jdbc:postgresql://" + servers + "/shop");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        postgres://db/?sslmode=require&sslrootcert=ca.pem        | sslmode          | verify-ca
        postgres://db/?sslmode=require&sslrootcert=missing.pem   | sslmode          | require
        jdbc:postgresql://db/?sslmode=require&sslrootcert=ca.pem | sslmode          | require
        jdbc:postgresql://db/?sslmode=require&sslrootcert=system | sslmode          | require
        jdbc:postgresql://db/?sslmode=require&sslrootcert=ca.pem&sslfactory=org.postgresql.ssl.LibPQFactory | sslmode | require
        jdbc:postgresql://db/?sslmode=verify-ca&sslrootcert=ca.pem | sslrootcert    | ca.pem
        postgres://a,b/?target_session_attrs=any&targetServerType=primary | targetServerType | primary
        postgres://a,b/?target_session_attrs=any | targetServerType | preferPrimary
        postgres://db/?requiressl=1                              | sslmode          | require
        postgres://db/?sslrootcert=system                        | sslmode          | verify-full
        postgres://db/?sslrootcert=system                        | sslfactory       | org.postgresql.ssl.DefaultJavaSSLFactory
        postgres://db/?require_auth=!password,!md5               | requireAuth      | !password,!md5
        postgres://a,b/?target_session_attrs=prefer-standby      | targetServerType | preferSecondary
        postgres://a,b/?load_balance_hosts=random                | loadBalanceHosts | true
        """)
    void libpqsOptionsReachTheDriverWithTheirMeaning(String text, String property, String value) {
        DatabaseUrl url = DatabaseUrl.parse(DatabaseUrl.parse(text).revealed());

        assertThat(url.driverProperties("ca.pem"::equals)).containsEntry(property, value);
    }

    @Test
    void anEmptyRequireAuthRequiresNothing() {
        assertThat(DatabaseUrl.parse("postgres://db/?require_auth=").options()).isEmpty();
    }

    @Test
    void anOptionWithoutEffectGetsAWarningThatHoldsNoValue() {
        DatabaseUrl url = DatabaseUrl.parse(
                "postgres://db/?password=a&hunter2&ssl_mode=require&sslcrl=list&keepalives_idle=5&socketTimeout=9");

        assertThat(url.warnings(List.of("sslmode", "socketTimeout")))
                .satisfiesExactly(
                        warning ->
                                assertThat(warning).contains("without a value").doesNotContain("hunter2"),
                        warning -> assertThat(warning).contains("unknown option ssl_mode", "did you mean \"sslmode\""),
                        warning -> assertThat(warning).contains("sslcrl is ignored"));
    }

    @Test
    void onlyTheRevealedFormHoldsSecrets() {
        DatabaseUrl url = DatabaseUrl.parse("postgres://ada:hunter2@db/shop?sslmode=require&sslpassword=hunter3");

        assertThat(url).hasToString("postgres://ada:***@db:5432/shop?sslmode=require");
        assertThat(url.sslMode()).isEqualTo("require");
        assertThat(DatabaseUrl.parse("postgres://db/shop").sslMode()).isEqualTo("prefer");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "mysql://ada:hunter2@db/shop",
                "postgres://ada:hunter2/shop",
                "postgres://ada:hunter2@db:70000/shop",
                "postgres://ada:hunter2@d b/shop",
                "postgres://db/shop?sslmode=hunter2",
                "postgres://db/shop?target_session_attrs=hunter2",
                "postgres://db/shop?sslrootcert=system&sslmode=require",
                "postgres:///shop?host=a,b,c&port=1,2",
                "postgres://db/shop?password=a&$hunter2",
                "jdbc:postgresql://db/shop&password=hunter2"
            })
    void aBadUrlIsRefusedWithoutBeingQuoted(String text) {
        assertThatThrownBy(() -> DatabaseUrl.parse(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("write it as postgres://")
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @CsvSource({
        "LocalHost, true",
        "127.8.9.255, true",
        "[::1], true",
        "[0:0:0:0:0:0:0:1], true",
        "127.0.0.1.example, false",
        "localhost.example, false",
        "128.0.0.1, false",
        "[1::1], false",
        "'localhost,db', false"
    })
    void loopbackIsToldFromTheHostsName(String host, boolean loopback) {
        assertThat(DatabaseUrl.parse("postgres://" + host + "/shop").isLoopback())
                .isEqualTo(loopback);
    }
}
